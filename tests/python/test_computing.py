"""simulate, extract and the strain."""

import math
import os
import signal
import threading
import time

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import pmsurvey

# It would take many seconds.
LONG = {"eccentricity": 0.9, "velocity": 0.01, "orbits": 1e5, "l_max": 8, "store": []}


def assert_same_bits(computed, stored):
    for name, value in computed.row.items():
        if isinstance(value, float):
            assert value.hex() == stored.row[name].hex(), name
        else:
            assert value == stored.row[name], name
    assert computed.modes.times.tobytes() == stored.modes.times.tobytes()
    assert computed.modes.data.tobytes() == stored.modes.data.tobytes()
    assert computed.worldlines == stored.worldlines


def test_simulate_and_the_catalogue_agree_bit_for_bit(catalogue, point):
    assert pmsurvey.instruction_set() == point.instruction_set
    given = {name: point.row[name] for name in catalogue.axes}
    assert_same_bits(pmsurvey.simulate(**given, **catalogue.settings), point)


def test_simulate_takes_the_blocks_of_a_survey_file(run_survey):
    stored = run_survey(
        "blocks",
        "grid: {v_infinity: 0.5, mass_ratio: 2, impact_parameter: 200}\ndynamics: 2pm\n"
        "waveform: {order: nlo, l_max: 3}\nstop: {min_separation: 8}\ntolerance: 1e-9\n",
    )[0]
    computed = pmsurvey.simulate(
        v_infinity=0.5,
        mass_ratio=2,
        impact_parameter=200,
        dynamics="2pm",
        waveform={"order": "nlo", "l_max": 3},
        stop={"min_separation": 8},
        tolerance="1e-9",
    )
    assert_same_bits(computed, stored)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"eccentricity": -1}, ValueError, "eccentricity must be between"),
        ({"v_infinity": 0.3}, ValueError, "either eccentricity and velocity"),
        ({"dynamics": "3pm"}, ValueError, "2pm[+]balance"),
        ({"l_max": 2.5}, ValueError, "l_max must be a small whole number"),
        ({"l_max": 1e30}, ValueError, "l_max must be"),
        ({"orbit": 3}, TypeError, "unknown setting 'orbit'"),
        ({"orbits": 3, "stop": {"orbits": 4}}, TypeError, "both"),
        ({"store": ["mode"]}, ValueError, "store may hold"),
    ],
)
def test_bad_input_is_named(arguments, error, words):
    with pytest.raises(error, match=words):
        pmsurvey.simulate(**{"eccentricity": 0, "velocity": 0.1} | arguments)


def test_other_threads_run_and_ctrl_c_stops_a_point():
    # The timer can fire only if simulate has let go of the GIL.
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.process_time()
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        pmsurvey.simulate(**LONG)
    signal.signal(signal.SIGINT, previous)
    assert time.process_time() - start < 2


def test_strain_of_a_slow_circular_orbit_is_the_textbook_one():
    # h+ - i hx = -(4 nu v^2 M/D) [(1 + cos^2 i)/2 cos 2 psi - i cos i sin 2 psi], with psi the
    # angle from the observer's azimuth to the bodies. G 10 Msun/(c^2 1 Mpc) = 4.785416e-19.
    inclination, phase, v, nu = 0.7, 0.4, 0.002, 0.25
    point = pmsurvey.simulate(eccentricity=0, velocity=v, orbits=2)
    times, plus, cross = point.strain(inclination, phase, total_mass=10, distance=1)
    psi = v**3 * times / 4.925490947e-5 - (math.pi / 2 - phase)
    size = -4 * nu * v**2 * 4.785416e-19
    cosine = math.cos(inclination)
    np.testing.assert_allclose(plus / size, (1 + cosine**2) / 2 * np.cos(2 * psi), atol=5e-4)
    np.testing.assert_allclose(cross / size, cosine * np.sin(2 * psi), atol=5e-4)
    np.testing.assert_allclose(np.diff(times), times[1], rtol=1e-12)


def test_resampled_modes_follow_scipys_spline(point):
    even = point.modes.resample()
    for label in [(2, 2), (2, -1), (3, -3), (4, 0)]:
        expected = CubicSpline(point.modes.times, point.modes[label])(even.times)
        np.testing.assert_allclose(even[label], expected, rtol=0, atol=1e-9 * point.peak_strain)


def test_sampling_mistakes_are_caught(catalogue):
    modes = catalogue[18].modes
    with pytest.raises(ValueError, match="change the sample rate, the start or the end"):
        modes.strain(sample_rate=1, start=modes.times[0])
    with pytest.raises(ValueError, match="start must come before the end"):
        modes.strain(end=2 * modes.times[-1])
    with pytest.warns(UserWarning, match="aliases"):
        modes.strain(total_mass=1, sample_rate=16)


def test_extract_restores_the_modes(point):
    wave = pmsurvey.extract(point.worldlines)
    inside = point.modes.times[1:-1]
    np.testing.assert_allclose(
        CubicSpline(wave.modes.times, wave.modes[2, 2])(inside),
        point.modes[2, 2][1:-1],
        rtol=0,
        atol=1e-6 * point.peak_strain,
    )
    assert wave.energy == pytest.approx(point.radiated_energy, rel=1e-6)


def circle(radius, frequency):
    """Equal masses on a circle in the plane y = 0."""
    angle = np.linspace(0, 4 * np.pi, 200)
    outward = np.stack([np.cos(angle), 0 * angle, np.sin(angle)], axis=1)
    forward = np.stack([-np.sin(angle), 0 * angle, np.cos(angle)], axis=1)
    arms = np.array([0.5, -0.5])[:, None] * radius
    return pmsurvey.Worldlines.from_samples(
        angle / frequency,
        arms * outward[:, None],
        arms * frequency * forward[:, None],
        mass_ratio=1,
    )


def test_extract_from_samples_gives_the_quadrupole_flux():
    radius = 1e5
    wave = pmsurvey.extract(circle(radius, radius**-1.5))
    duration = wave.modes.times[-1] - wave.modes.times[0]
    assert wave.energy / duration / (32 / 5 / 16 / radius**5) == pytest.approx(1, rel=1e-3)
    assert not wave.modes.planar
    with pytest.warns(UserWarning, match="not in free fall"):
        pmsurvey.extract(circle(radius, 2 * radius**-1.5))


def test_worldlines_start_at_apastron(catalogue):
    states = catalogue[4].worldlines.sample([0])
    # r_a = (1 + e)^2/((1 - e) v^2), with body 1 on the +x side.
    assert states.separation[0] == pytest.approx([200, 0, 0], abs=1e-2)
    with pytest.raises(ValueError, match="times must be between"):
        catalogue[4].worldlines.sample([1e99])
