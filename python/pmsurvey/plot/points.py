"""The picture of one point: its orbit, polarisations, modes and spectrum."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..modes import Modes, Strain, mode_labels
from ..point import Point
from ..worldlines import Worldlines
from .style import BLUE, COLOURS, VERMILION, titled_figure

_MOST_SPECTRUM_SAMPLES = 2**20
# A fly-by is drawn over the time that holds all but this share of its energy.
_NEGLECTED_ENERGY = 2e-4
_MOST_ORBITS = 30
_TIME_LABEL = "retarded time $u$ [$M$]"


def point_figure(
    point: Point,
    *,
    inclination: float = math.pi / 3,
    phase: float = 0.0,
    start: float | None = None,
    end: float | None = None,
) -> Figure:
    """Draw whatever arrays a point has, from `start` to `end` (in M). Angles are in radians."""
    whole = start is None and end is None
    title = f"{point.describe()}: {point.outcome}"
    if whole and point.orbits > 2 * _MOST_ORBITS:
        whole, end = False, min(_MOST_ORBITS * point.radial_period, point.duration)
        title += f" (the start of {point.orbits:.0f} orbits)"
    start, end = _span(point, start, end)
    if not point.trusted:
        title += f"\nnot trusted ({point.message})"
    if not point.has_modes:
        figure = titled_figure(title, 7, 6)
        _draw_orbit(figure.add_subplot(), point.worldlines, start, end)
        return figure

    figure = titled_figure(title, 11, 6.5)
    axes = figure.subplot_mosaic(
        [["orbit" if point.has_worldlines else "strain", "strain"], ["spectrum", "modes"]],
        width_ratios=[1, 1.9],
    )
    if point.has_worldlines:
        _draw_orbit(axes["orbit"], point.worldlines, start, end)
    strain = point.modes.polarisations(inclination, phase)
    _draw_strain(axes["strain"], strain, start, end)
    axes["strain"].set_title(f"Strain at inclination {math.degrees(inclination):.0f}°", loc="left")
    _draw_modes(axes["modes"], point.modes, start, end)
    # The low frequencies of a fly-by lie outside the time that is drawn.
    span = point.modes.window() if whole else (start, end)
    even = _even_strain(point.modes, inclination, phase, *span)
    _draw_spectrum(axes["spectrum"], even)
    cut = np.ptp(even.times) < 0.9 * np.ptp(span)
    axes["spectrum"].set_title("Spectrum of the strongest part" if cut else "Spectrum", loc="left")
    return figure


def _span(point: Point, start: float | None, end: float | None) -> tuple[float, float]:
    if point.has_modes or not point.has_worldlines:
        first, last = point.modes.times[[0, -1]]
        usual = point.modes.window(_NEGLECTED_ENERGY)
    else:
        first, last = point.worldlines.edges[[0, -1]]
        usual = (first, last)
        if point.eccentricity >= 1:
            reach = 15 * point.closest_approach / point.velocity
            usual = (max(first, -reach), min(last, reach))
    start = usual[0] if start is None else start
    end = usual[1] if end is None else end
    if not first <= start < end <= last:
        raise ValueError(
            f"the start must come before the end, both between {first} and {last} M, "
            f"but they are {start} and {end}"
        )
    return start, end


def _covering(times: NDArray[np.float64], start: float, end: float) -> slice:
    """The samples from `start` to `end`, and the nearest one beyond each."""
    first, last = np.searchsorted(times, [start, end])
    return slice(max(first - 1, 0), last + 1)


def _legend_above(axes: Axes) -> None:
    axes.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=len(COLOURS),
        frameon=False,
        borderaxespad=0,
        borderpad=0.3,
        columnspacing=1,
        handlelength=1.2,
        handletextpad=0.4,
    )


def _draw_orbit(axes: Axes, worldlines: Worldlines, start: float, end: float) -> None:
    edges = np.clip(worldlines.edges[_covering(worldlines.edges, start, end)], start, end)
    steps = np.linspace(0, len(edges) - 1, min(48 * len(edges), 200_000))
    times = np.interp(steps, np.arange(len(edges)), edges)
    positions = worldlines.sample(np.clip(times, *worldlines.edges[[0, -1]])).positions
    for body, colour in enumerate((BLUE, VERMILION)):
        x, y, _ = positions[:, body].T
        axes.plot(x, y, color=colour, linewidth=0.8, label=f"body {body + 1}")
        axes.plot(x[-1], y[-1], "o", color=colour, markersize=5, markeredgecolor="white", zorder=3)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="$x$ [$M$]", ylabel="$y$ [$M$]")
    axes.locator_params(nbins=5)
    axes.set_title("Orbit", loc="left")
    _legend_above(axes)


def _draw_strain(axes: Axes, strain: Strain, start: float, end: float) -> None:
    shown = _covering(strain.times, start, end)
    axes.plot(strain.times[shown], strain.plus[shown], color=BLUE, linewidth=1, label="$h_+$")
    axes.plot(
        strain.times[shown], strain.cross[shown], color=VERMILION, linewidth=1, label=r"$h_\times$"
    )
    axes.set(xlim=(start, end), xlabel=_TIME_LABEL, ylabel="$r h / M$")
    _legend_above(axes)


def _draw_modes(axes: Axes, modes: Modes, start: float, end: float) -> None:
    shown = _covering(modes.times, start, end)
    sizes = {label: abs(modes[label][shown]) for label in mode_labels(modes.l_max, planar=True)}
    peaks = {label: size.max() for label, size in sizes.items()}
    strongest = sorted(peaks, key=peaks.__getitem__, reverse=True)[:5]
    strongest = [label for label in strongest if peaks[label] > 1e-7 * peaks[strongest[0]]]
    for (l, m), colour in zip(strongest, COLOURS, strict=False):
        axes.semilogy(modes.times[shown], sizes[l, m], color=colour, lw=1, label=f"({l}, {m})")
    axes.set(xlim=(start, end), xlabel=_TIME_LABEL, ylabel=r"$|r h_{\ell m} / M|$")
    axes.set_ylim(peaks[strongest[-1]] / 100, 2 * peaks[strongest[0]])
    axes.minorticks_off()
    axes.set_title("Strongest modes", loc="left")
    _legend_above(axes)


def _even_strain(
    modes: Modes, inclination: float, phase: float, start: float, end: float
) -> Strain:
    """The strain from `start` to `end`, or if that is too long, around its fastest change."""
    shown = _covering(modes.times, start, end)
    times = modes.times[shown]
    news = abs(np.diff(modes[2, 2][shown]) / np.diff(times))
    peak = int(news.argmax())
    step = float(np.median(np.diff(times)[max(peak - 8, 0) : peak + 9]))
    reach = step * _MOST_SPECTRUM_SAMPLES
    if end - start > reach:
        start, end = max(start, times[peak] - reach / 2), min(end, times[peak] + reach / 2)
    rate = max(1 / step, 256 / (end - start))
    return modes.strain(inclination, phase, sample_rate=rate, start=start, end=end)


def _draw_spectrum(axes: Axes, strain: Strain) -> None:
    """The characteristic strain 2 f sqrt(|H+|^2 + |Hx|^2), with H the Fourier transform of h.

    It is taken from dh/du, whose transform is 2 pi i f H, because h itself ends on its memory.
    """
    changes = np.diff([strain.plus, strain.cross])
    count = changes.shape[1]
    from_edge = np.minimum(np.arange(count), np.arange(count)[::-1]) / count
    taper = np.sin(np.pi / 2 * np.minimum(from_edge / 0.1, 1)) ** 2
    step = strain.times[1] - strain.times[0]
    # The lowest frequencies show the taper rather than the signal.
    kept = slice(8, None)
    frequency = np.fft.rfftfreq(4 * count, step)[kept]
    transform = np.linalg.norm(np.fft.rfft(changes * taper, 4 * count), axis=0)[kept]
    # A difference over one step is the derivative times sinc(f step).
    size = transform / (np.pi * np.sinc(frequency * step))
    floor = 1e-4 * size.max()
    last = np.flatnonzero(size > floor)[-1]
    axes.loglog(frequency, size, color=BLUE, linewidth=0.8)
    axes.set(xlim=(frequency[0], 1.5 * frequency[last]), ylim=(floor, 2 * size.max()))
    axes.set(xlabel="frequency $f$ [$1/M$]", ylabel="characteristic strain $r h_c / M$")
    axes.minorticks_off()
