"""Catalogues as plain h5py sees them, by the layout in docs/catalogue.md."""

import time
from pathlib import Path

import h5py
import xxhash

PENDING, DONE, FAILED, SKIPPED = range(4)

# The columns that tell how a result was come by and where it lies, rather than what it is.
CIRCUMSTANCES = {
    "wall_time",
    "finished_at",
    "attempts",
    "segment",
    "offset",
    "checksum",
}


def table(path):
    with h5py.File(path, "r", locking=False) as file:
        return file["points"][:]


def is_whole(row):
    return xxhash.xxh3_64_intdigest(row.tobytes()[:504]) == row["checksum"]


def array_length(row):
    samples, panels, l_max = (
        int(row["sample_count"]),
        int(row["panel_count"]),
        int(row["l_max"]),
    )
    modes = sum(ell + 1 if row["planar"] else 2 * ell + 1 for ell in range(2, l_max + 1))
    coefficients = panels * 2 * int(row["dimension"]) * int(row["terms"])
    return samples * (1 + 2 * modes) + (panels + 3 + coefficients if panels else 0)


def arrays(file, row):
    start, length = int(row["offset"]), array_length(row)
    return file[f"pool/{row['segment']}"][start : start + length].tobytes() if length else b""


def result(file, row, ignore=()):
    """A point's result, as bytes for each column and a digest of its arrays."""
    names = [name for name in row.dtype.names if name not in {*CIRCUMSTANCES, *ignore}]
    digest = xxhash.xxh3_128_digest(arrays(file, row))
    return {name: row[name].tobytes() for name in names} | {"arrays": digest}


def results(path, ignore=()):
    """The result of each point that is not pending, by its index."""
    with h5py.File(path, "r", locking=False) as file:
        rows = file["points"][:]
        assert all(map(is_whole, rows))
        finished = rows[rows["status"] != PENDING]
        return {int(row["point_index"]): result(file, row, ignore) for row in finished}


def address(path, dataset):
    with h5py.File(path, "r", locking=False) as file:
        return file[dataset].id.get_offset()


def overwrite(path, position, data):
    with Path(path).open("r+b") as file:
        file.seek(position)
        file.write(data)


def wait_until(condition, pause=0.005):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(pause)


def has_results(path):
    """Whether a running job has committed a point yet."""
    try:
        return bool((table(path)["status"] == DONE).any())
    except OSError:
        return False
