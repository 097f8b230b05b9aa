"""A catalogue as a table, a grid and a collection of points."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar

import h5py
import numpy as np
from numpy.typing import NDArray

from . import storage
from .point import Point

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_CHUNK_ROWS = 32768
_SETTINGS = ("dynamics", "order", "l_max", "orbits", "min_separation", "tolerance", "max_steps")
_STORAGE_COLUMNS = frozenset(
    ("segment", "offset", "sample_count", "l_max", "planar", "panel_count", "dimension", "terms")
) | {"modes_checksum", "worldlines_checksum", "checksum", "reserved"}

_Result = TypeVar("_Result")


def open(path: str | os.PathLike[str]) -> Catalogue:
    """Open a catalogue, also one that a job is writing. This reads only its header."""
    return Catalogue(path)


class Catalogue:
    """A catalogue: `table()`, `grid()`, and `catalogue[point_index]`.

    Each call reads the file as it is then, and checks what it reads. Damage raises CatalogueError.
    Nothing stays open, so closing is optional.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()
        header = storage.read(self.path, storage.File.header)
        self._identity = (header.survey_checksum, header.settings, header.indices)
        self.name = header.name
        self.survey_text = header.survey_text
        self.code_version = header.code_version
        self.conventions = header.conventions
        #: The values along each axis, slowest first. Empty unless the points form a grid.
        self.axes = header.axes
        #: The point indices: 0, 1, 2, ... unless the file is a shard.
        self.indices = header.indices
        columns = {k: v for k, v in header.columns.items() if k not in _STORAGE_COLUMNS}
        #: The meaning of each column.
        self.columns = {name: meaning for name, (_, meaning) in columns.items()}
        #: The unit of each column; empty for a pure number.
        self.units = {name: unit for name, (unit, _) in columns.items()}
        #: The resolved settings, which `simulate` accepts.
        self.settings = {name: header.settings[name] for name in _SETTINGS}
        self.settings["store"] = [
            what for what in ("modes", "trajectory") if header.settings[f"store_{what}"]
        ]

    def __enter__(self) -> Catalogue:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def __repr__(self) -> str:
        return f"<Catalogue {self.name!r} with {len(self)} points in {self.path}>"

    def __len__(self) -> int:
        return len(self.indices)

    def __iter__(self) -> Iterator[Point]:
        for rows in self._chunks():
            yield from self._points(rows)

    def __getitem__(self, point_index: SupportsIndex) -> Point:
        index = operator.index(point_index)
        if index not in self.indices:
            raise IndexError(f"{self.path} has no point {index}: its indices are {self.indices}")
        return next(self._points(self._read(partial(self._row, index))))

    def table(self, columns: str | Iterable[str] | None = None) -> pd.DataFrame:
        """The table, or some of its columns, indexed by `point_index`."""
        import pandas as pd

        names = self._names(columns)
        index = pd.RangeIndex.from_range(self.indices, name="point_index")
        parts: dict[str, list[NDArray[Any]]] = {name: [] for name in names}
        labels = {}
        for rows in self._chunks():
            for name in names:
                labels[name] = _labels(rows, name)
                parts[name].append(rows[name].copy() if labels[name] else _decoded(rows, name))

        def joined(name: str) -> Any:
            values = np.concatenate(parts.pop(name))
            return pd.Categorical.from_codes(values, labels[name]) if labels[name] else values

        return pd.DataFrame({name: joined(name) for name in names}, index=index, copy=False)

    def grid(self, columns: str | Iterable[str] | None = None) -> xr.Dataset:
        """The table, or some of its columns, with a dimension for each axis of the grid."""
        import xarray as xr

        shape = tuple(len(values) for values in self.axes.values())
        if not self.axes or len(self) != np.prod(shape):
            raise ValueError(f"{self.path} does not hold a full grid: use table()")
        names = [name for name in self._names(columns) if name not in self.axes]
        table = self.table(names).reset_index()

        def variable(name: str, axes: Iterable[str], values: NDArray[Any]) -> xr.Variable:
            about = {"description": self.columns[name], "units": self.units[name]}
            return xr.Variable(tuple(axes), values, {k: v for k, v in about.items() if v})

        return xr.Dataset(
            {k: variable(k, self.axes, table[k].to_numpy().reshape(shape).copy()) for k in table},
            coords={name: variable(name, [name], values) for name, values in self.axes.items()},
            attrs={"name": self.name, "conventions": self.conventions, **self.settings},
        )

    def _names(self, columns: str | Iterable[str] | None) -> list[str]:
        if columns is None:
            columns = self.columns
        names = list(dict.fromkeys([columns] if isinstance(columns, str) else columns))
        for name in names:
            if name not in self.columns:
                raise ValueError(f"unknown column {name!r}. Valid: {', '.join(self.columns)}")
        return [name for name in names if name != "point_index"]

    def _read(self, look: Callable[[storage.File], _Result]) -> _Result:
        def checked(file: storage.File) -> _Result:
            if file.identity() != self._identity:
                raise storage.CatalogueError(f"{self.path} now holds another survey: open it again")
            return look(file)

        return storage.read(self.path, checked)

    def _chunks(self) -> Iterator[NDArray[np.void]]:
        # A shard without points gives one empty chunk, which still has the columns' types.
        for first in range(0, max(len(self), 1), _CHUNK_ROWS):
            indices = self.indices[first : first + _CHUNK_ROWS]
            yield self._read(partial(storage.File.rows, first=first, indices=indices))

    def _row(self, index: int, file: storage.File) -> NDArray[np.void]:
        return file.rows(self.indices.index(index), range(index, index + 1))

    def _points(self, rows: NDArray[np.void]) -> Iterator[Point]:
        columns = {name: _decoded(rows, name).tolist() for name in self.columns}
        for position, row in enumerate(rows):
            arrays = partial(self._arrays, row.copy())
            yield Point(
                {name: values[position] for name, values in columns.items()},
                partial(arrays, "modes") if row["sample_count"] else None,
                partial(arrays, "worldlines") if row["panel_count"] else None,
            )

    def _arrays(self, row: np.void, what: str) -> Any:
        """The arrays that belong to `row`, also if a rerun or a compaction has come between."""

        def look(file: storage.File) -> Any:
            (now,) = self._row(int(row["point_index"]), file)
            same = now[f"{what}_checksum"] == row[f"{what}_checksum"]
            return getattr(file, what)(now if same else row)

        return self._read(look)


def _labels(rows: NDArray[np.void], name: str) -> list[str]:
    """The names of an enumeration in the order of its numbers; empty for any other column."""
    numbers = h5py.check_enum_dtype(rows.dtype[name]) or {}
    return sorted(numbers, key=numbers.__getitem__)


def _decoded(rows: NDArray[np.void], name: str) -> NDArray[Any]:
    values: NDArray[Any] = rows[name]
    if labels := _labels(rows, name):
        return np.array(labels, dtype=object).take(values)
    if values.dtype.kind == "S":
        items = values.tolist()
        texts = {item: storage.text(item) for item in set(items)}
        return np.array([texts[item] for item in items], dtype=object)
    return values.astype(np.int64) if values.dtype.kind == "u" else values.copy()
