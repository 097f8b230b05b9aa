"""Surveys on a real SLURM: munged, slurmctld and slurmd, in namespaces of their own."""

import functools
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

SMALL = "grid: {eccentricity: [0, 0.5, 2], mass_ratio: [1, 4], velocity: [0.05, 0.1]}\n"
LONG = 600  # points of long_survey, which take some seconds
AWKWARD = 'it\'s "$HOME" `id` $(id); #1 & *'


def long_survey(points):
    return (
        f"grid: {{eccentricity: {{from: 0.1, to: 0.5, count: {points}}},"
        " mass_ratio: 2, velocity: 0.03}\nstop: {orbits: 30}\nstore: []\n"
    )


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return value


class Cluster:
    def __init__(self, folder, pid):
        self.prefix = ["nsenter", f"--net=/proc/{pid}/ns/net"]
        self.env = {"SLURM_CONF": f"{folder}/slurm.conf"}

    def attach(self, program):
        program.prefix = self.prefix
        program.env |= self.env
        return program

    def client(self, *command, env=os.environ, cwd=None):
        return subprocess.check_output(
            [*self.prefix, *command], env={**env, **self.env}, cwd=cwd, text=True
        )

    def field(self, job, name):
        return re.search(rf"\b{name}=(\S*)", self.client("scontrol", "show", "job", job))[1]

    def finish(self, job):
        """Waits until the job has left the queue, and gives its state."""
        wait_for(lambda: not self.client("squeue", "--noheader", "--jobs", job), f"job {job}")
        return self.field(job, "JobState")


@pytest.fixture(scope="module")
def cluster():
    if os.geteuid() != 0:
        pytest.skip("only root can start slurmd")
    if missing := [p for p in ("munged", "slurmctld", "slurmd", "sbatch") if not shutil.which(p)]:
        pytest.skip(f"not installed: {', '.join(missing)}")
    unshare = ["unshare", "--net", "--pid", "--fork", "--kill-child", "--mount-proc"]
    if subprocess.run([*unshare, "true"], check=False).returncode != 0:
        pytest.skip("this machine does not allow new namespaces")

    # munged wants a short path that everyone may follow, which pytest's own folders are not.
    with tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp") as folder:
        Path(folder).chmod(0o755)
        command = [*unshare, Path(__file__).with_name("local_slurm.sh"), folder]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as daemons:
            assert daemons.stdout.readline() == b"started\n"
            slurm = Cluster(folder, daemons.pid)
            wait_for(lambda: slurm.client("sinfo", "-ho%T") == "idle\n", "the node", seconds=30)
            yield slurm


@pytest.fixture
def user(cluster, pmsurvey):
    """The program, on the cluster's login node."""
    return cluster.attach(pmsurvey)


def submit(program, *args):
    return re.findall(r"^Submitted job (\d+)", program.run(*args).stdout, re.MULTILINE)


def logs(program):
    return "".join(path.read_text() for path in sorted(program.cwd.glob("*.out")))


def results(program, catalogue):
    columns = "point_index,status,outcome,duration,radiated_energy,peak_strain"
    return program.query(catalogue, "--columns", columns)


def count_done(program, catalogue):
    result = program.run(
        "query",
        catalogue,
        "--where",
        "status = 'done'",
        "--columns",
        "point_index",
        "--format",
        "json",
        status=None,
    )
    return len(json.loads(result.stdout)) if result.returncode == 0 else 0


@pytest.fixture(scope="module")
def small_results(module_pmsurvey):
    module_pmsurvey.run("run", module_pmsurvey.write("small.yaml", SMALL))
    rows = results(module_pmsurvey, "small.h5")
    assert [row["status"] for row in rows] == ["done"] * 12
    return rows


@pytest.fixture(scope="module", autouse=True)
def job_out_of_time(cluster, module_pmsurvey):
    """SLURM looks at time limits only every 30 s, so this job runs beside the other tests."""
    user = cluster.attach(module_pmsurvey)
    slurm = "slurm: {time: '1:00', continuations: 0, setup: renice 19 $$}\n"
    (job,) = submit(user, "submit", user.write("endless.yaml", long_survey(100_000) + slurm))
    return job


@pytest.mark.parametrize("launcher", ["srun", "mpirun"])
def test_a_job_gives_what_a_plain_run_gives_whatever_its_names(
    cluster, user, small_results, launcher
):
    user.cwd /= AWKWARD
    user.cwd.mkdir()
    survey = user.write(f"{AWKWARD}\nb.yaml", "name: small\n" + SMALL)
    catalogue = f"{AWKWARD}\r\n\\%j.h5"
    comment = AWKWARD + " \\"
    (job,) = submit(
        user, "submit", survey, "-o", catalogue, "--launcher", launcher, "--tasks-per-node", 2,
        "--partition", "compute", f"--sbatch=--comment={comment}",
    )  # fmt: skip

    assert cluster.finish(job) == "COMPLETED", logs(user)
    assert results(user, catalogue) == small_results
    assert "2 ranks" in logs(user)
    assert cluster.client("squeue", "-h", "--states=all", "-j", job, "-o%k") == comment + "\n"


def one_rank_of(program, name):
    """The process id of a rank that works on the program's survey of this name."""
    command = re.escape(f"{program.path} run {program.cwd / name}.yaml")
    return int(subprocess.check_output(["pgrep", "--newest", "--full", f"^{command}"]))


@pytest.fixture(scope="module")
def interrupted(cluster, module_pmsurvey):
    """By name, a job that was stopped half way, and the job that ends its survey.

    They are all started at once, as SLURM holds a requeued job back for some seconds.
    """
    user = cluster.attach(module_pmsurvey)
    jobs = {}
    for name, catalogue, flags in [
        ("srun", "srun.h5", []),
        ("mpirun", "mpirun.h5", ["--launcher", "mpirun"]),
        ("killed", "killed.h5", []),
        ("array", "array.shard-1-of-2.h5", ["--array", 2]),
    ]:
        survey = user.write(f"{name}.yaml", long_survey(LONG))
        ids = submit(user, "submit", survey, "--tasks-per-node", 2, *flags)
        job = f"{ids[0]}_1" if name == "array" else ids[0]
        wait_for(functools.partial(count_done, user, catalogue), "the first point")
        if name == "killed":
            os.kill(one_rank_of(user, name), signal.SIGKILL)
        else:
            cluster.client("scancel", "--batch", "--signal=USR1", job)
        jobs[name] = job, ids[-1]
    return jobs


@pytest.mark.parametrize("name", ["srun", "mpirun", "killed", "array"])
def test_an_interrupted_job_continues_to_the_end(cluster, module_pmsurvey, interrupted, name):
    job, last_job = interrupted[name]
    assert cluster.finish(last_job) == "COMPLETED", logs(module_pmsurvey)
    assert cluster.field(job, "Restarts") == "1"
    rows = module_pmsurvey.query(f"{name}.h5", "--columns", "status,attempts")
    assert [row["status"] for row in rows] == ["done"] * LONG
    # Only a kill wastes an attempt, and only of the point that each rank had in hand.
    assert sum(row["attempts"] != "1" for row in rows) <= (2 if name == "killed" else 0)


def test_the_shards_of_an_array_are_merged(cluster, user, small_results):
    array, merge = submit(user, "submit", user.write("small.yaml", SMALL), "--array", 3)
    assert cluster.finish(merge) == "COMPLETED", logs(user)
    assert cluster.finish(array) == "COMPLETED"
    assert len(list(user.cwd.glob("small.shard-?-of-3.h5"))) == 3
    assert results(user, "small.h5") == small_results


def test_a_cancelled_job_stays_cancelled_and_keeps_its_points(cluster, user):
    survey = user.write("long.yaml", long_survey(100_000))
    (job,) = submit(user, "submit", survey, "--tasks-per-node", 2)
    done = wait_for(lambda: count_done(user, "long.h5"), "the first point")
    assert "another job" in user.run("submit", survey, status=4).stderr
    cluster.client("scancel", job)

    assert cluster.finish(job) == "CANCELLED"
    assert cluster.field(job, "Restarts") == "0"
    assert count_done(user, "long.h5") >= done
    user.run("verify", "long.h5")


def test_rerun_can_be_submitted(cluster, user):
    survey = user.write("small.yaml", SMALL + "slurm: {tasks_per_node: 2, time: '00:07:00'}\n")
    user.run("run", survey)
    survey.unlink()
    (job,) = submit(
        user, "rerun", "small.h5", "--where", "outcome = 'scattered'", "--set", "tolerance=1e-12",
        "--submit",
    )  # fmt: skip

    assert cluster.finish(job) == "COMPLETED", logs(user)
    assert cluster.field(job, "TimeLimit") == "00:07:00"
    assert [row["attempts"] for row in user.query("small.h5")] == ["1"] * 8 + ["2"] * 4


def test_what_sbatch_refuses_is_reported(user):
    survey = user.write("small.yaml", SMALL)
    error = user.run("submit", survey, "--partition", "nowhere", status=4).stderr
    assert "invalid partition" in error
    assert "small.slurm" in error


def test_the_templates_work(cluster, user, small_results, repository):
    env = user.env | {"PATH": f"{user.path.parent}:{user.env['PATH']}"}

    def sbatch(template, *args, options=()):
        command = ["sbatch", "--parsable", "--nodes=1", "--ntasks-per-node=1", *options]
        script = repository / "jobs" / template
        return cluster.client(*command, script, *args, env=env, cwd=user.cwd).strip()

    whole = sbatch("survey.slurm", user.write("whole.yaml", SMALL))
    array = sbatch("array.slurm", user.write("split.yaml", SMALL), options=["--array=0-1"])
    merge = sbatch("merge.slurm", "split", options=[f"--dependency=afterany:{array}"])
    assert [cluster.finish(whole), cluster.finish(merge)] == ["COMPLETED"] * 2, logs(user)
    assert results(user, "whole.h5") == results(user, "split.h5") == small_results


def test_a_job_drains_before_its_time_limit_and_continuations_are_bounded(
    cluster, module_pmsurvey, job_out_of_time
):
    assert cluster.finish(job_out_of_time) == "FAILED"  # and not TIMEOUT
    assert cluster.field(job_out_of_time, "Restarts") == "0"
    log = (module_pmsurvey.cwd / f"endless-{job_out_of_time}.out").read_text()
    assert "Draining before the time limit" in log
    assert "Unfinished after 0 continuations" in log
