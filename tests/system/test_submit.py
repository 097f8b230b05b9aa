"""What `submit` writes and refuses. test_slurm.py runs the scripts."""

import subprocess

import pytest

GRID = "grid: {eccentricity: [0, 0.5], mass_ratio: 1, velocity: 0.1}\n"


def test_a_dry_run_prints_the_settings_and_writes_nothing(pmsurvey):
    survey = pmsurvey.write(
        "s.yaml",
        GRID + "slurm: {nodes: 4, tasks_per_node: 32, time: '02:00:00', partition: compute,\n"
        "  account: gr, modules: [gcc/12], setup: [ulimit -c 0], options: [--exclusive]}\n",
    )
    script = pmsurvey.run("submit", survey, "--dry-run", "--nodes", 8, "--module", "a b").stdout

    assert {
        "#SBATCH --nodes=8",
        "#SBATCH --ntasks-per-node=32",
        "#SBATCH --time=02:00:00",
        "#SBATCH --partition=compute",
        "#SBATCH --account=gr",
        "#SBATCH --signal=B:USR1@120",
        "#SBATCH --exclusive",
        "module load gcc/12 'a b'",
        "ulimit -c 0",
    } <= set(script.splitlines())
    subprocess.run(["bash", "-n"], input=script, text=True, check=True)
    assert list(pmsurvey.cwd.iterdir()) == [survey]


@pytest.mark.parametrize(
    ("time", "drain"),
    [("2", 60), ("2:30", 75), ("1:00:10", 1805), ("0-2", 3600), ("1-0:1", 43230),
     ("0-0:1:2", 31), ("0", 50_000), ("UNLIMITED", 50_000)],
)  # fmt: skip
def test_draining_takes_at_most_half_of_the_time(pmsurvey, time, drain):
    survey = pmsurvey.write("s.yaml", GRID + "slurm: {drain_seconds: 50000}\n")
    assert f"B:USR1@{drain}\n" in pmsurvey.run("submit", survey, "--dry-run", "--time", time).stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--time", "2h"], "2h"),
        (["--time", "1:2-3"], "time must be M, M:S"),
        (["--time", "1::"], "time must be M, M:S"),
        (["--nodes", "0"], "--nodes must be from 1"),
        (["--array", "3"], "--array must be from 1 to 2, but is 3"),
        (["--partition", "a\nb"], "--partition must be one line"),
        (["--sbatch=-C fast"], "must be --name or --name=value"),
        (["--sbatch=--array=0-3"], "use pmsurvey submit --array"),
        (["-o", "absent/s.h5"], "absent does not exist"),
    ],
)
def test_bad_settings_are_refused_before_the_queue(pmsurvey, flags, message):
    survey = pmsurvey.write("s.yaml", GRID)
    assert message in pmsurvey.run("submit", survey, "--dry-run", *flags, status=2).stderr


def test_a_catalogue_that_cannot_be_resumed_is_refused_before_the_queue(pmsurvey):
    pmsurvey.run("run", pmsurvey.write("s.yaml", GRID))
    survey = pmsurvey.write("s.yaml", GRID + "tolerance: 1e-8\n")
    assert "tolerance" in pmsurvey.run("submit", survey, "--dry-run", status=2).stderr
    assert "exists" in pmsurvey.run("submit", survey, "--dry-run", "--array", 2, status=2).stderr


@pytest.fixture
def without_slurm(pmsurvey):
    pmsurvey.prefix = []
    pmsurvey.env["PATH"] = str(pmsurvey.cwd)
    return pmsurvey


def test_the_users_own_script_is_not_replaced(without_slurm):
    own = without_slurm.write("s.slurm", "#!/bin/bash\necho mine\n")
    error = without_slurm.run("submit", without_slurm.write("s.yaml", GRID), status=2).stderr
    assert "pmsurvey did not write it" in error
    assert own.read_text() == "#!/bin/bash\necho mine\n"


def test_without_sbatch_the_script_is_kept(without_slurm):
    survey = without_slurm.write("s.yaml", GRID)
    for _ in range(2):
        assert "cannot run sbatch" in without_slurm.run("submit", survey, status=4).stderr
    assert "#SBATCH" in (without_slurm.cwd / "s.slurm").read_text()


def test_rerun_checks_its_selection_before_the_queue(pmsurvey):
    pmsurvey.run("run", pmsurvey.write("s.yaml", GRID))
    rerun = ["rerun", "s.h5", "--dry-run"]
    assert "--index=1 " in pmsurvey.run(*rerun, "--submit", "--index", 1).stdout
    assert "nothing" in pmsurvey.run(*rerun, "--submit", "--where", "nothing > 1", status=2).stderr
    assert "need --submit" in pmsurvey.run(*rerun, "--index", 1, status=2).stderr
