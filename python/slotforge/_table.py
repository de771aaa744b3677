"""Tables of results, which need neither pandas nor polars."""

from collections.abc import Iterable, Iterator, Mapping
from html import escape
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_SHOWN_ROWS = 30
# The JSON gives these as pairs of a real and an imaginary part.
_COMPLEX_KEYS = {"s11", "s21", "admittance", "a", "b", "d"}


class Table(Mapping[str, NDArray[Any]]):
    """Columns of equal length, by name. A figure that is absent is NaN."""

    def __init__(self, columns: Mapping[str, ArrayLike]) -> None:
        self._columns = {name: np.asarray(values) for name, values in columns.items()}

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[str, Any]]) -> "Table":
        """The table of JSON objects. The keys of an inner object follow its own, as in `power.radiated`."""
        flat = [dict(_cells(row)) for row in rows]
        names = dict.fromkeys(name for row in flat for name in row)
        return cls({name: _column([row.get(name) for row in flat]) for name in names})

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    @property
    def rows(self) -> int:
        return min(map(len, self._columns.values()), default=0)

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame`."""
        return optional_module("pandas").DataFrame(self._columns)

    def to_polars(self) -> Any:
        """A `polars.DataFrame`, in which a figure that is absent is null."""
        columns = {name: values.tolist() if values.dtype == object else values for name, values in self._columns.items()}
        return optional_module("polars").DataFrame(columns, nan_to_null=True)

    def _shown(self) -> tuple[list[list[str]], str]:
        rows = [[_text(values[row]) for values in self.values()] for row in range(min(self.rows, _SHOWN_ROWS))]
        return rows, f"and {self.rows - _SHOWN_ROWS} more rows" if self.rows > _SHOWN_ROWS else ""

    def __repr__(self) -> str:
        rows, more = self._shown()
        widths = [max(map(len, column)) for column in zip(self, *rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in [list(self), *rows]]
        return "\n".join([*lines, more]).rstrip()

    def _repr_html_(self) -> str:
        def line(cells: Iterable[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        rows, more = self._shown()
        return f"<table><thead>{line(self, 'th')}</thead><tbody>{''.join(line(row, 'td') for row in rows)}</tbody></table>{more}"


def optional_module(name: str, package: str | None = None) -> Any:
    try:
        return import_module(name)
    except ImportError as error:
        raise ImportError(f"this needs {package or name}: pip install {package or name}") from error


def _cells(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in row.items():
        if isinstance(value, Mapping):
            yield from _cells(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            yield prefix + key, value
        elif key in _COMPLEX_KEYS:
            yield from zip((f"{prefix}{key}_re", f"{prefix}{key}_im"), value, strict=True)
        elif not any(isinstance(item, Mapping | list) for item in value):
            yield from ((f"{prefix}{key}.{index}", item) for index, item in enumerate(value))


def _column(cells: list[Any]) -> NDArray[Any]:
    if any(isinstance(cell, str) for cell in cells):
        return np.array(cells, dtype=object)
    return np.array([np.nan if cell is None else cell for cell in cells])


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if np.isnan(cell) else f"{cell:.6g}"
    return "" if cell is None else str(cell)
