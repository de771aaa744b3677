"""Python's values as those of a project file."""

import json
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np


def value(given: Any) -> str:
    if isinstance(given, np.ndarray | np.generic):
        given = given.tolist()
    if isinstance(given, Mapping):
        return "{ " + ", ".join(lines(given)) + " }"
    if isinstance(given, list | tuple):
        return "[" + ", ".join(map(value, given)) + "]"
    if isinstance(given, float):
        return repr(given)
    return json.dumps(os.fsdecode(given) if isinstance(given, os.PathLike) else given, ensure_ascii=False)


def lines(table: Mapping[str, Any]) -> Iterator[str]:
    return (f"{value(key)} = {value(own)}" for key, own in table.items() if own is not None)


def overrides(keys: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    """`keys` as the arguments of `--set`. Text stays as it is, so that it means what it does there."""
    for key, own in keys.items():
        if isinstance(own, Mapping):
            yield from overrides(own, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}={os.fsdecode(own) if isinstance(own, str | os.PathLike) else value(own)}"
