"""One equal-mass inspiral, from pmsurvey and from the peers."""

import functools
from collections.abc import Callable

import lal
import lalsimulation
import numpy as np
from pyseobnr.generate_waveform import generate_modes_opt
from scipy.optimize import brentq

import pmsurvey

ORBITS = 50
FINAL_SEPARATION = 15.0
# The peers' cost grows with their sampling rate, so they get one that only just holds the ringdown.
TIME_STEP = 2.0
SOLAR_MASSES = 50.0
SECONDS_PER_M = SOLAR_MASSES * lal.MTSUN_SI


@functools.cache
def our_inspiral(e: float) -> Callable[..., pmsurvey.Point]:
    """Computes, with any further settings, the point that takes ORBITS to FINAL_SEPARATION."""
    inspiral = functools.partial(
        pmsurvey.simulate,
        eccentricity=e,
        mass_ratio=1,
        orbits=2 * ORBITS,
        min_separation=FINAL_SEPARATION,
    )
    velocity = brentq(
        lambda v: inspiral(velocity=v, order="none").orbits - ORBITS, 0.17, 0.25, xtol=1e-4
    )
    return functools.partial(inspiral, velocity=round(velocity, 4))


def seobnr(e: float, frequency: float) -> tuple[np.ndarray, np.ndarray]:
    """Times from 0 and h22 of SEOBNRv5EHM, from apastron at an orbit-averaged orbital frequency.

    It computes all six of its modes, through merger and ringdown.
    """
    times, modes = generate_modes_opt(
        1.0,
        0.0,
        0.0,
        frequency,
        eccentricity=e,
        rel_anomaly=np.pi,
        approximant="SEOBNRv5EHM",
        settings={"M": SOLAR_MASSES, "dt": TIME_STEP * SECONDS_PER_M},
    )
    return times - times[0], modes["2,2"]


def eccentric_td(e: float, frequency: float) -> float:
    """Computes LALSuite's EccentricTD, which ends at the last stable orbit. Gives its duration."""
    mass = SOLAR_MASSES * lal.MSUN_SI / 2
    hertz = frequency / (np.pi * SECONDS_PER_M)
    plus, _ = lalsimulation.SimInspiralChooseTDWaveform(
        *(mass, mass, 0, 0, 0, 0, 0, 0),
        distance=1e6 * lal.PC_SI,
        inclination=0,
        phiRef=0,
        longAscNodes=0,
        eccentricity=e,
        meanPerAno=0,
        deltaT=TIME_STEP * SECONDS_PER_M,
        f_min=hertz,
        f_ref=hertz,
        params=lal.CreateDict(),
        approximant=lalsimulation.EccentricTD,
    )
    return float(plus.data.length * TIME_STEP)
