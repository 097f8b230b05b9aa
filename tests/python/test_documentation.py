"""The commands and code in the docs, and the example surveys, run as they are written."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest

import pmsurvey
from pmsurvey.plot import map_figure


def follow(page, program, folder, monkeypatch):
    """Runs a page's `sh` and `python` blocks in order. Those marked `console` install things."""
    monkeypatch.chdir(folder)
    mpl.use("agg")
    path = f"{program.path.parent}:{Path(sys.executable).parent}:{program.env['PATH']}"
    variables = {}
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    assert blocks
    for language, code in blocks:
        if language == "python":
            exec(compile(code, page, "exec"), variables)
        else:
            command = [*program.prefix, "bash", "-e", "-c", code]
            subprocess.run(command, env=program.env | {"PATH": path}, check=True, timeout=300)


@pytest.mark.filterwarnings("ignore:this waveform is not trusted")
def test_tutorial_and_the_pages_that_build_on_it(repository, program, tmp_path, monkeypatch):
    follow(repository / "docs/tutorial.md", program, tmp_path, monkeypatch)
    for name in ("energy.png", "point.png", "report.html", "strain.png", "injection.h5"):
        assert (tmp_path / name).stat().st_size > 10000
    catalogue = pmsurvey.open(tmp_path / "first.h5")
    assert (catalogue[23].eccentricity, catalogue[23].velocity) == pytest.approx((0.6, 0.2))
    assert set(catalogue.table()["status"]) == {"done", "skipped"}
    for page in ("python.md", "exports.md"):
        follow(repository / "docs" / page, program, tmp_path, monkeypatch)


@pytest.fixture
def examples(repository, tmp_path):
    """A copy of the example surveys, with at most 4 values in a range or points in a sample."""
    folder = shutil.copytree(repository / "survey_configs", tmp_path / "survey_configs")
    for path in folder.rglob("*.yaml"):
        path.write_text(re.sub(r"count: \d\d+", "count: 4", path.read_text()))
    return folder


@pytest.fixture
def run_example(program, examples):
    def run(name):
        output = examples / f"{name}.h5"
        program.run("run", examples / f"{name}.yaml", "-o", output)
        return pmsurvey.open(output)

    return run


def test_eccentric_inspirals(run_example):
    slow = run_example("eccentric_inspirals").grid().isel(velocity=0)
    # Peters and Mathews: (64 pi/5) nu^2 p^(-7/2) (1 + 73/24 e^2 + 37/96 e^4) an orbit.
    e, q = slow.eccentricity, slow.mass_ratio
    p = (1 + e) ** 2 / slow.velocity**2
    energy = (
        64 * np.pi / 5 * (q / (1 + q) ** 2) ** 2 * p**-3.5 * (1 + 73 / 24 * e**2 + 37 / 96 * e**4)
    )
    np.testing.assert_allclose(slow.radiated_energy / slow.orbits / energy, 1, rtol=0.05)


def test_relativistic_flybys(run_example):
    far = run_example("relativistic_flybys").grid().isel(impact_parameter=-1)
    # The angle at first order in G is 2 E (2 g^2 - 1)/(b (g^2 - 1)), with the total energy E.
    g, q = (1 - far.v_infinity**2) ** -0.5, far.mass_ratio
    energy = np.sqrt(1 + 2 * q / (1 + q) ** 2 * (g - 1))
    angle = 2 * energy * (2 * g**2 - 1) / (far.impact_parameter * (g**2 - 1))
    np.testing.assert_allclose(far.scattering_angle / angle, 1, rtol=1e-3)


def test_capture_boundary(run_example, examples):
    path = examples / "capture_boundary.yaml"
    path.write_text(path.read_text().replace("30000, count: 4", "30000, count: 20"))
    done = run_example("capture_boundary").table().query("status == 'done'")
    reach = done.impact_parameter / ((340 * np.pi / 12) ** (1 / 7) * done.v_infinity ** (-9 / 7))
    assert set(done.outcome[reach > 1.15]) == {"scattered"}
    assert set(done.outcome[reach < 0.95]) - {"plunged"} == {"captured"}


def test_binary_pulsars(run_example, examples):
    table = run_example("binary_pulsars").table()
    observed = pd.read_csv(examples / "binary_pulsars.csv")
    np.testing.assert_allclose(table.periastron_advance, observed.observed_advance, rtol=2e-4)
    decay = -table.radial_period * table.frequency_derivative / table.orbital_frequency
    np.testing.assert_allclose(decay[:2], observed.observed_period_derivative[:2], rtol=3e-3)


def test_cluster_population(run_example):
    catalogue = run_example("cluster_population")
    assert (catalogue.table().radiated_energy > 0).sum() == 4
    assert len(map_figure(catalogue, "radiated_energy").axes[0].collections) == 1


def test_pm_orders(program, examples, tmp_path, monkeypatch):
    (tmp_path / "build").symlink_to(program.path.parent)
    follow(examples / "README.md", program, tmp_path, monkeypatch)
    slow = {
        name: pmsurvey.open(f"{name}.h5")[0] for name in ("1pm", "2pm", "2pm_pn", "2pm_balance")
    }
    # The leading waveform has half of the true amplitude, and only the completed forces balance.
    assert slow["1pm"].peak_strain / slow["2pm"].peak_strain == pytest.approx(0.5, rel=0.02)
    assert slow["2pm"].energy_balance > 5
    assert slow["2pm_pn"].energy_balance == pytest.approx(1, rel=0.01)
    assert slow["2pm_balance"].energy_balance == pytest.approx(1, rel=0.01)
