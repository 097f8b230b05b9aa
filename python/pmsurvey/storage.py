"""Checked reads of a catalogue's file, by the layout in docs/catalogue.md.

Nothing here keeps the file open or locks it, so a job may write to it at any time.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

import h5py
import numpy as np
from numpy.typing import NDArray
from xxhash import xxh3_64_intdigest as checksum

from .modes import Modes, mode_labels
from .worldlines import Worldlines

FORMAT_VERSION = 1
_ROW_SIZE = 512
_CHECKED_SIZE = _ROW_SIZE - 8
# An open can fail as the file grows, and a row can be caught as it is replaced.
_PAUSES = (0.001, 0.01, 0.05, 0.2, 0.5)

# What h5py raises for damaged structures.
_HDF5_ERRORS = (OSError, KeyError, RuntimeError, TypeError, ValueError, OverflowError)

_Result = TypeVar("_Result")


class CatalogueError(OSError):
    """The file is not a catalogue, is damaged, or is of a newer format."""


class _DamageError(Exception):
    """A read gave something wrong, perhaps only because a job was writing."""


@dataclass(frozen=True)
class Header:
    """What never changes after a catalogue is created."""

    name: str
    survey_text: str
    code_version: str
    conventions: str
    settings: dict[str, Any]
    axes: dict[str, NDArray[np.float64]]
    #: The unit and the meaning of each column.
    columns: dict[str, tuple[str, str]]
    indices: range
    survey_checksum: int


def text(value: bytes | str) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else value


class File:
    """One look at a catalogue."""

    def __init__(self, stream: BinaryIO, hdf5: h5py.File) -> None:
        self._stream = stream
        self._hdf5 = hdf5

    def identity(self) -> tuple[int, dict[str, Any], range]:
        """The checksum of the points' parameters, the settings, and the points' indices."""
        root = self._hdf5.attrs
        settings = {
            name: text(value) if isinstance(value, bytes | str) else value.item()
            for name, value in self._hdf5["settings"].attrs.items()
        }
        ends = (int(root[name]) for name in ("shard_index", "survey_size", "shard_count"))
        return int(root["survey_checksum"]), settings, range(*ends)

    def header(self) -> Header:
        root = self._hdf5.attrs
        survey_checksum, settings, indices = self.identity()
        if len(self._hdf5["points"]) != len(indices):
            raise _DamageError("its table has the wrong length")
        axes = [name for name in text(self._hdf5["axes"].attrs["order"]).split(",") if name]
        return Header(
            name=text(root["name"]),
            survey_text=text(self._checked("survey").tobytes().rstrip(b"\0")),
            code_version=text(root["code_version"]),
            conventions=text(root["conventions"]),
            settings=settings,
            axes={name: self._checked(f"axes/{name}") for name in axes},
            columns={
                text(column["name"]): (text(column["unit"]), text(column["meaning"]))
                for column in self._hdf5["columns"][:]
            },
            indices=indices,
            survey_checksum=survey_checksum,
        )

    def rows(self, first: int, indices: range) -> NDArray[np.void]:
        """The rows from the position `first` on, which must be those of the points `indices`."""
        table = self._hdf5["points"]
        start = table.id.get_offset() + first * _ROW_SIZE
        raw = memoryview(bytearray(self._bytes(start, len(indices) * _ROW_SIZE)))
        rows = np.frombuffer(raw, table.dtype)
        offsets = range(0, len(raw), _ROW_SIZE)
        sums = np.fromiter((checksum(raw[at : at + _CHECKED_SIZE]) for at in offsets), np.uint64)
        for position in np.flatnonzero(sums != rows["checksum"]).tolist():
            at = position * _ROW_SIZE
            raw[at : at + _ROW_SIZE] = self._settled_row(start + at, indices[position])
        if not np.array_equal(rows["point_index"], indices):
            raise _DamageError("its rows are out of place")
        return rows

    def modes(self, row: np.void) -> Modes:
        samples = int(row["sample_count"])
        data = self._arrays(row, 0, _modes_length(row), "modes")
        values = data[samples:].view(np.complex128).reshape(-1, samples)
        return Modes(int(row["l_max"]), bool(row["planar"]), data[:samples], values)

    def worldlines(self, row: np.void) -> Worldlines:
        panels, dimension, terms = (int(row[key]) for key in ("panel_count", "dimension", "terms"))
        length = 3 + panels * (1 + 2 * dimension * terms)
        data = self._arrays(row, _modes_length(row), length, "worldlines")
        masses, edges, coefficients = np.split(data, [2, 3 + panels])
        return Worldlines(
            (float(masses[0]), float(masses[1])),
            edges,
            coefficients.reshape(panels, 2, dimension, terms),
        )

    def _bytes(self, start: int, size: int) -> bytes:
        self._stream.seek(start)
        data = self._stream.read(size)
        if len(data) != size:
            raise _DamageError("it is cut short")
        return data

    def _settled_row(self, start: int, index: int) -> bytes:
        for pause in _PAUSES[:2]:
            time.sleep(pause)
            row = self._bytes(start, _ROW_SIZE)
            if checksum(row[:_CHECKED_SIZE]) == int.from_bytes(row[_CHECKED_SIZE:], "little"):
                return row
        raise _DamageError(f"the row of point {index} fails its checksum; see `pmsurvey verify`")

    def _checked(self, name: str) -> NDArray[Any]:
        dataset = self._hdf5[name]
        values: NDArray[Any] = dataset[...]
        data = values.tobytes().rstrip(b"\0") if values.dtype.kind == "S" else values.tobytes()
        if checksum(data) != dataset.attrs["checksum"]:
            raise _DamageError(f"/{name} fails its checksum")
        return values

    def _arrays(self, row: np.void, skip: int, length: int, what: str) -> NDArray[np.float64]:
        start = int(row["offset"]) + skip
        data: NDArray[np.float64] = self._hdf5[f"pool/{row['segment']}"][start : start + length]
        if checksum(data.data) != row[f"{what}_checksum"]:
            raise _DamageError(
                f"the {what} of point {row['point_index']} fail their checksum; "
                "see `pmsurvey verify`"
            )
        return data


def _modes_length(row: np.void) -> int:
    count = len(mode_labels(int(row["l_max"]), bool(row["planar"])))
    return int(row["sample_count"]) * (1 + 2 * count)


def read(path: Path, look: Callable[[File], _Result]) -> _Result:
    """Open the file anew and return `look(file)`, trying again for a moment if that fails."""
    pauses = iter(_PAUSES)
    while True:
        # Given a stream, HDF5 takes no lock and shares no stale state with other open handles.
        with path.open("rb", buffering=0) as stream:
            try:
                with h5py.File(stream, "r") as hdf5:
                    _require_format(path, hdf5)
                    return look(File(stream, hdf5))
            except CatalogueError:
                raise
            except (_DamageError, *_HDF5_ERRORS) as error:
                pause = next(pauses, None)
                if pause is None:
                    kind = "damaged" if h5py.is_hdf5(path) else "not a pmsurvey catalogue"
                    raise CatalogueError(f"{path} is {kind}: {error}") from error
        time.sleep(pause)


def _require_format(path: Path, hdf5: h5py.File) -> None:
    kind = hdf5.attrs.get("format")
    if not isinstance(kind, bytes | str) or text(kind) != "pmsurvey catalogue":
        raise CatalogueError(f"{path} is not a pmsurvey catalogue")
    if (version := int(hdf5.attrs["format_version"])) > FORMAT_VERSION:
        raise CatalogueError(
            f"{path} has format version {version}, but this release reads up to version "
            f"{FORMAT_VERSION}: install a newer pmsurvey"
        )
