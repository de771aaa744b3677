"""Warnings and errors."""

import inspect
import json
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Diagnostic:
    """A warning or an error as data."""

    kind: str
    """What it is about, such as "input", "data", "model" or "fabrication"."""
    message: str
    remedy: str | None = None
    place: str | None = None
    """The file, dataset or cut, as the message names it."""
    path: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        return ": ".join(part for part in (self.place, self.message, self.remedy) if part)


class Error(Exception):
    """A job gave no result. Its text is the command line's message."""

    def __init__(self, text: str, diagnostic: Diagnostic) -> None:
        super().__init__(text)
        self.diagnostic = diagnostic

    def __reduce__(self) -> tuple[type["Error"], tuple[str, Diagnostic]]:
        return type(self), (str(self), self.diagnostic)


class InputError(Error, ValueError):
    """A file, a project or the antenna that it describes cannot be used."""


class OptionError(Error, ValueError):
    """An argument is out of range, is missing or contradicts another."""


class OutputError(Error):
    """The results cannot be written, or writing them would lose a file of yours."""


class SlotforgeWarning(UserWarning):
    """A reason to doubt a result, as the command line would print it."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def _diagnostic(data: dict[str, Any]) -> Diagnostic:
    place = data["place"] or {}
    return Diagnostic(data["kind"], data["message"], data["remedy"], place.get("name"), place.get("path"), place.get("line"))


def parse(text: str) -> list[Diagnostic]:
    return [_diagnostic(data) for data in json.loads(text)]


def job_error(text: str, data: str) -> Error:
    """The exception for an error of the native module, which calls this."""
    diagnostic = _diagnostic(json.loads(data))
    return {"option": OptionError, "output": OutputError}.get(diagnostic.kind, InputError)(text, diagnostic)


def option_error(problem: str, remedy: str = "") -> Error:
    text = f"{problem}\n  help: {remedy}" if remedy else problem
    return OptionError(text, Diagnostic("option", problem, remedy or None))


def warn(diagnostics: Iterable[Diagnostic]) -> None:
    """Issues each as a warning of the line that called into the package."""
    for diagnostic in diagnostics:
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(SlotforgeWarning(diagnostic), stacklevel=level)
