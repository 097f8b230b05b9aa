"""Computing in this process: one point, or the waveform of given worldlines."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from . import _core
from .modes import Modes
from .point import Point
from .worldlines import Worldlines

_BLOCKS = {"waveform": ("order", "l_max"), "stop": ("orbits", "min_separation")}
SETTINGS = (
    "dynamics",
    "tolerance",
    "max_steps",
    "store",
    *_BLOCKS,
    *_BLOCKS["waveform"],
    *_BLOCKS["stop"],
)


class Waveform(NamedTuple):
    """Modes, and what all modes together carry away (in M, M^2 and M)."""

    modes: Modes
    energy: float
    angular_momentum: float
    momentum: tuple[float, float, float]


def simulate(
    *,
    eccentricity: float = math.nan,
    mass_ratio: float = 1.0,
    velocity: float = math.nan,
    v_infinity: float = math.nan,
    impact_parameter: float = math.nan,
    **settings: Any,
) -> Point:
    """Compute one point, bit for bit as a survey would. Other threads run meanwhile.

    Give `eccentricity` and `velocity`, or `v_infinity` and `impact_parameter`. The settings and
    their defaults are the survey file's, either flat (`dynamics`, `order`, `l_max`, `orbits`,
    `min_separation`, `max_steps`, `tolerance`, `store`) or in its blocks (`stop={"orbits": 5}`).

    Input out of range raises ValueError. A point that is skipped or fails says so in its `status`
    and `message`.
    """
    row, modes, worldlines = _core.simulate(
        eccentricity, mass_ratio, velocity, v_infinity, impact_parameter, _resolve(settings)
    )
    row["given_at"] = "infinity" if math.isnan(eccentricity) else "periastron"
    return Point(
        row, Modes(*modes) if modes else None, Worldlines(*worldlines) if worldlines else None
    )


def extract(
    worldlines: Worldlines,
    *,
    order: str | None = None,
    l_max: int | None = None,
    tolerance: float | None = None,
) -> Waveform:
    """The waveform of any worldlines, with a survey's defaults. Other threads run meanwhile.

    The worldlines should obey gravity's equations in harmonic coordinates, in the centre-of-mass
    frame. If they are far from it the answer depends on the gauge, and a warning says so.
    """
    settings = _resolve({"order": order, "l_max": l_max, "tolerance": tolerance})
    native = worldlines._native()
    if (mismatch := native.free_fall_mismatch()) > 1:
        warnings.warn(
            f"the worldlines are not in free fall, by {mismatch:.3g} times what relativity "
            "accounts for, so their waveform depends on the gauge",
            stacklevel=2,
        )
    modes, energy, angular_momentum, momentum = _core.extract(native, settings)
    return Waveform(Modes(*modes), energy, angular_momentum, momentum)


def _flatten(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that are given, with those in blocks brought to the top."""
    flat = {name: value for name, value in settings.items() if value is not None}
    for name in flat:
        if name not in SETTINGS:
            raise TypeError(f"unknown setting {name!r}. Valid: {', '.join(SETTINGS)}")
    for block, names in _BLOCKS.items():
        inner = flat.pop(block, {})
        if not isinstance(inner, Mapping) or not set(inner) <= set(names):
            raise TypeError(f"{block} must be a dictionary with keys in {names}, but is {inner!r}")
        if twice := set(inner) & set(flat):
            raise TypeError(f"{min(twice)} is given both by itself and in {block}")
        flat |= inner
    return flat


def _resolve(settings: Mapping[str, Any]) -> _core.Settings:
    resolved = _core.Settings()
    for name, value in _flatten(settings).items():
        if name == "store":
            resolved.store_modes, resolved.store_trajectory = _stored(value)
            continue
        kind = type(getattr(resolved, name))
        try:
            # PyYAML reads 1e-10 as text, and PyCBC's tools pass whole numbers as floats.
            converted = kind(value)
            if kind is int and not (converted == float(value) and abs(converted) < 2**31):
                raise ValueError
        except (TypeError, ValueError, OverflowError):
            wanted = "a small whole number" if kind is int else "a number"
            raise ValueError(f"{name} must be {wanted}, but is {value!r}") from None
        setattr(resolved, name, converted)
    return resolved


def _stored(store: str | Iterable[str]) -> tuple[bool, bool]:
    names = {store} if isinstance(store, str) else set(store)
    if not names <= {"modes", "trajectory"}:
        raise ValueError(f"store may hold 'modes' and 'trajectory', but is {store!r}")
    return "modes" in names, "trajectory" in names
