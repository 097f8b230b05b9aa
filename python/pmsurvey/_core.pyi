from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Reals: TypeAlias = NDArray[np.float64]
_Complexes: TypeAlias = NDArray[np.complex128]
_Modes: TypeAlias = tuple[int, bool, _Reals, _Complexes]
_Worldlines: TypeAlias = tuple[tuple[float, float], _Reals, _Reals]
# The times, the values [series, sample], and a warning or "".
_EvenSeries: TypeAlias = tuple[_Reals, _Complexes, str]

solar_mass_in_seconds: float

class Sampling:
    def __init__(
        self,
        total_mass: float | None,
        sample_rate: float | None,
        start: float | None,
        end: float | None,
    ) -> None: ...

class Observer:
    def __init__(self, inclination: float, phase: float, distance: float | None) -> None: ...

class Modes:
    def __init__(self, l_max: int, planar: bool, times: _Reals, values: _Complexes, /) -> None: ...
    def default_window(self, neglected: float, /) -> tuple[float, float]: ...
    def observed_strain(self, observer: Observer, /) -> _Complexes: ...
    def resample(self, sampling: Sampling, /) -> _EvenSeries: ...
    def strain(self, observer: Observer, sampling: Sampling, /) -> _EvenSeries: ...

class Worldlines:
    def __init__(
        self, masses: tuple[float, float], edges: _Reals, coefficients: _Reals, /
    ) -> None: ...
    def at(self, times: _Reals, /) -> _Reals: ...
    def sample_times(self) -> _Reals: ...
    def free_fall_mismatch(self) -> float: ...

class Settings:
    dynamics: str
    order: str
    l_max: int
    orbits: float
    min_separation: float
    tolerance: float
    max_steps: float
    store_modes: bool
    store_trajectory: bool

def interpolate(
    mass_ratio: float, times: _Reals, positions: _Reals, velocities: _Reals, /
) -> _Worldlines: ...
def simulate(
    eccentricity: float,
    mass_ratio: float,
    velocity: float,
    v_infinity: float,
    impact_parameter: float,
    settings: Settings,
    /,
) -> tuple[dict[str, Any], _Modes | None, _Worldlines | None]: ...
def extract(
    worldlines: Worldlines, settings: Settings, /
) -> tuple[_Modes, float, float, tuple[float, float, float]]: ...
def instruction_set() -> str: ...
