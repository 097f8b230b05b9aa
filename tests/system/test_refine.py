"""`refine` on the boundary between capture and scattering, for equal masses."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, NearestNDInterpolator
from scipy.stats import qmc

SETTINGS = "waveform: {order: none}\nstore: []\ntolerance: 1e-9\n"
# The corners of the region, in v_infinity and impact_parameter.
LOW, HIGH = np.array([1e-4, 2e4]), np.array([6e-4, 4e5])
GRID = f"""\
grid:
  v_infinity: {{from: {LOW[0]}, to: {HIGH[0]}, count: 17, spacing: log}}
  mass_ratio: 1
  impact_parameter: {{from: {LOW[1]}, to: {HIGH[1]}, count: 17, spacing: log}}
"""


def quadrupole_boundary(v_infinity):
    """The largest impact parameter of a capture, from the energy that a parabolic orbit radiates.

    b = (340 pi nu/3)^(1/7) v^(-9/7) with nu = 1/4: Quinlan and Shapiro, ApJ 343, 725 (1989).
    """
    return (340 * np.pi / 12) ** (1 / 7) * v_infinity ** (-9 / 7)


def results(program, catalogue):
    """The points, and whether each of them scattered. A skipped one is far inside the boundary."""
    rows = program.query(catalogue)
    assert {row["status"] for row in rows} <= {"done", "skipped"}
    points = np.array([[row["v_infinity"], row["impact_parameter"]] for row in rows], dtype=float)
    return points, np.array([row["outcome"] == "scattered" for row in rows])


def in_unit_square(points):
    return np.log(points / LOW) / np.log(HIGH / LOW)


@pytest.fixture(scope="module")
def refined(module_pmsurvey):
    """The program, in a folder with round0.h5 and with all.h5, which has three rounds more."""
    program = module_pmsurvey
    program.write("round0.yaml", GRID + SETTINGS + "slurm: {partition: long}\n")
    program.run("run", "round0.yaml")
    so_far = "round0.h5"
    for number, merged in enumerate(["one.h5", "two.h5", "all.h5"], start=1):
        program.run("refine", so_far, "--on", "outcome", "-o", f"round{number}.yaml")
        program.run("run", f"round{number}.yaml")
        program.run("merge", so_far, f"round{number}.h5", "-o", merged)
        so_far = merged
    return program


@pytest.fixture(scope="module")
def true_boundary(module_pmsurvey):
    """The boundary in the unit square, bracketed to 0.04% at four speeds without `refine`."""
    speeds = np.geomspace(LOW[0], HIGH[0], 4)
    inside, outside = 0.8 * quadrupole_boundary(speeds), 1.25 * quadrupole_boundary(speeds)
    for step in range(4):
        trials = np.geomspace(inside, outside, 7, axis=1)
        rows = [f"{v},1,{b}\n" for v, line in zip(speeds, trials, strict=True) for b in line]
        module_pmsurvey.write("b.csv", "v_infinity,mass_ratio,impact_parameter\n" + "".join(rows))
        module_pmsurvey.write(f"b{step}.yaml", "points: b.csv\n" + SETTINGS)
        module_pmsurvey.run("run", f"b{step}.yaml")
        scattered = results(module_pmsurvey, f"b{step}.h5")[1].reshape(trials.shape)
        assert scattered[:, -1].all()
        assert not scattered[:, 0].any()
        first = scattered.argmax(axis=1)
        inside, outside = trials[range(4), first - 1], trials[range(4), first]
    return CubicSpline(*in_unit_square(np.column_stack([speeds, np.sqrt(inside * outside)])).T)


def test_three_rounds_match_ten_times_as_many_points(refined, true_boundary):
    def truth(places):
        return places[:, 1] > true_boundary(places[:, 0])

    def misjudged_area(places, scattered):
        """The share of the square in which the nearest point has the wrong outcome."""
        everywhere = qmc.Sobol(2, seed=1).random(2**17)
        guess = NearestNDInterpolator(places, scattered.astype(float))(everywhere) > 0.5
        return np.mean(guess != truth(everywhere))

    points, scattered = results(refined, "all.h5")
    assert len(np.unique(points, axis=0)) == len(points)
    side = np.linspace(0, 1, int(np.ceil(np.sqrt(10 * len(points)))))
    uniform = np.dstack(np.meshgrid(side, side)).reshape(-1, 2)
    ours = misjudged_area(in_unit_square(points), scattered)
    theirs = misjudged_area(uniform, truth(uniform))
    print(f"misjudged area: {ours:.5f} by {len(points)} points, {theirs:.5f} by {len(uniform)}")
    assert ours <= theirs


def test_boundary_agrees_with_the_quadrupole_estimate(refined):
    points, scattered = results(refined, "all.h5")
    ratio = points[:, 1] / quadrupole_boundary(points[:, 0])
    slow = points[:, 0] < 1.5e-4
    bracket = ratio[slow & ~scattered].max(), ratio[slow & scattered].min()
    print(f"last capture and first scattering, over the quadrupole estimate: {bracket}")
    assert bracket == pytest.approx((1, 1), abs=0.03)


def test_next_survey_keeps_the_settings_and_the_budget(refined):
    arguments = ["refine", "round0.h5", "--on", "closest_approach", "--budget", "7", "-o", "n.yaml"]
    refined.run(*arguments)
    assert "points      7\n" in refined.run("check", "n.yaml").stdout
    text = (refined.cwd / "n.yaml").read_text()
    assert all(key in text for key in ("order: none", "tolerance: 1e-09", 'partition: "long"'))
    assert "--force" in refined.run(*arguments, status=2).stderr


def test_several_catalogues_count_as_their_merge(refined):
    refined.run("refine", "round0.h5", "round1.h5", "--on", "outcome", "-o", "both.yaml")
    assert (refined.cwd / "both.csv").read_text() == (refined.cwd / "round2.csv").read_text()


def test_unknown_column_is_refused(refined):
    result = refined.run("refine", "all.h5", "--on", "outcom", "-o", "x.yaml", status=2)
    assert "did you mean 'outcome'?" in result.stderr
