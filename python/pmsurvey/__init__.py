"""Gravitational waveforms from retarded post-Minkowskian orbits, and surveys of them.

`open` reads a catalogue, `simulate` computes one point, and `extract` gives the waveform of any
worldlines. G = c = 1 and M = m1 + m2 = 1, unless a total mass is given.
"""

from importlib.metadata import version

from ._core import instruction_set
from .catalogue import Catalogue, open
from .compute import Waveform, extract, simulate
from .modes import Modes, Strain
from .point import Point
from .storage import CatalogueError
from .worldlines import States, Worldlines

__version__ = version("pmsurvey")

__all__ = [
    "Catalogue",
    "CatalogueError",
    "Modes",
    "Point",
    "States",
    "Strain",
    "Waveform",
    "Worldlines",
    "extract",
    "instruction_set",
    "open",
    "simulate",
]
