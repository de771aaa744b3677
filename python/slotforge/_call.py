"""Calling a job of the native module."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias, TypedDict, TypeVar

from . import _core, _diagnostics, _quantities
from ._network import Network
from ._pattern import Pattern
from ._results import Result

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathLike | Network | Pattern | Any
"""A file's path, or data in its place: a `Network`, a `skrf.Network` or a `Pattern`."""

R = TypeVar("R", bound=Result)


class Running(TypedDict, total=False):
    """The keywords of every job."""

    output: PathLike | None
    """Write the files into this folder. Without it, nothing is written."""
    force: bool
    """Replace results even where that discards files that you added or edited."""
    progress: Callable[[str, float | None], object] | None
    """Is called with a task's name and the share of it that is done. If it raises, the job stops."""


class Inputs:
    """The files that a job finds in memory, by their paths."""

    def __init__(self, files: Mapping[str, bytes] | None = None) -> None:
        self.files = dict(files or {})

    def path(self, source: Source) -> str:
        """The path by which the job reads `source`."""
        if isinstance(source, str | os.PathLike):
            return os.fsdecode(source)
        if isinstance(source, Pattern):
            return self._add(source.name, ".csv", source.to_csv())
        if not isinstance(source, Network):
            if not hasattr(source, "s_def"):
                raise TypeError(f"expected a path, a Network or a Pattern, not {type(source).__name__}")
            source = Network.from_skrf(source)
        figures = source.metrics()
        if figures["magnitude_only"] or figures["missing"]:
            return self._add(source.name, ".csv", source._native.to_csv())
        return self._add(source.name, f".s{source.ports}p", source.to_touchstone())

    def optional(self, source: Source | None) -> str | None:
        return None if source is None else self.path(source)

    def paths(self, sources: Source | Sequence[Source] | None) -> list[str]:
        return [self.path(source) for source in _quantities.several(sources)]

    def _add(self, name: str, extension: str, text: str) -> str:
        stem, number = "(memory)/" + re.sub(r"[/\\]", " ", name), 1
        path = stem + extension
        while path in self.files:
            number += 1
            path = f"{stem} {number}{extension}"
        self.files[path] = text.encode()
        return path

    def call(self, running: Mapping[str, Any], *, write: bool = False) -> _core.Call:
        for key in running.keys() - Running.__annotations__.keys():
            raise TypeError(f"got an unexpected keyword argument {key!r}")
        output = running.get("output")
        folder = None if output is None else os.fsdecode(output)
        files = list(self.files.items())
        return _core.Call(files, folder, write or output is not None, running.get("force", False), running.get("progress"))


# The keys that lead to each job's main table.
_TABLES = {
    "characterise": ("resonances",),
    "compare": ("figures",),
    "fab": ("findings",),
    "fit": ("parameters",),
    "report": ("figures",),
    "run": ("report", "figures"),
    "tolerance": ("sensitivities",),
    **dict.fromkeys(["calibrate", "gain", "pattern", "predict"], ("frequencies",)),
}


def _without_nones(options: Mapping[str, Any]) -> dict[str, Any]:
    return {key: _without_nones(own) if isinstance(own, Mapping) else own for key, own in options.items() if own is not None}


def run(
    result: type[R],
    job: str,
    options: Mapping[str, Any],
    call: _core.Call,
    *,
    name: str = "",
    project: _core.Project | None = None,
    paths: Sequence[str] = (),
) -> R:
    """Does `job`, and issues its warnings. An option that is None takes its default."""
    text = json.dumps(_without_nones(options), default=lambda scalar: scalar.item())
    found = result(_core.run(job, project, paths, text, call), name, _TABLES.get(job, ()))
    _diagnostics.warn(found.warnings)
    return found
