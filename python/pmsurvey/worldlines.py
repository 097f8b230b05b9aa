"""The histories of two bodies, in harmonic coordinates with G = c = M = 1."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core


class States(NamedTuple):
    """Positions and coordinate velocities, each [time, body, axis] with three axes."""

    times: NDArray[np.float64]
    positions: NDArray[np.float64]
    velocities: NDArray[np.float64]

    @property
    def separation(self) -> NDArray[np.float64]:
        """The vector from body 2 to body 1, [time, axis]."""
        return self.positions[:, 0] - self.positions[:, 1]


@dataclass(frozen=True, eq=False, repr=False)
class Worldlines:
    """Two worldlines as polynomials on panels of time, exactly as the solver made them.

    `coefficients` is [panel, body, axis, power], in a variable that goes from -1 to 1 between two
    `edges`.
    """

    masses: tuple[float, float]
    edges: NDArray[np.float64]
    coefficients: NDArray[np.float64]

    @classmethod
    def from_samples(
        cls, times: ArrayLike, positions: ArrayLike, velocities: ArrayLike, *, mass_ratio: float
    ) -> Worldlines:
        """Worldlines through samples with any steps, shaped as in `States`."""
        t, x, v = (np.ascontiguousarray(a, dtype=float) for a in (times, positions, velocities))
        if t.ndim != 1 or not x.shape == v.shape == (len(t), 2, 3):
            raise ValueError(
                "times, positions and velocities must have the shapes (n,), (n, 2, 3) and "
                f"(n, 2, 3), but have {t.shape}, {x.shape} and {v.shape}"
            )
        return cls(*_core.interpolate(mass_ratio, t, x, v))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Worldlines)
            and self.masses == other.masses
            and np.array_equal(self.edges, other.edges)
            and np.array_equal(self.coefficients, other.coefficients)
        )

    def __repr__(self) -> str:
        span = f"{self.edges[0]:.6g} to {self.edges[-1]:.6g} M"
        return f"<Worldlines: {len(self.coefficients)} panels from {span}>"

    def sample(self, times: ArrayLike | None = None) -> States:
        """The states at `times`, in M. By default these follow the orbit from end to end."""
        native = self._native()
        if times is None:
            times = native.sample_times()
        instants = np.array(times, dtype=float).ravel()
        return States(instants, *native.at(instants))

    def _native(self) -> _core.Worldlines:
        return _core.Worldlines(self.masses, self.edges, self.coefficients)
