"""The Debian package and the CMake package, used from outside the checkout."""

import math
import os
import re
import shutil
import subprocess

import pytest


def output_of(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def package(program_path, tmp_path_factory):
    if not shutil.which("dpkg-shlibdeps"):
        pytest.skip("building a Debian package needs dpkg-dev")
    folder = tmp_path_factory.mktemp("package")
    output_of("cpack", "--config", program_path.parent / "CPackConfig.cmake", "-B", folder)
    (file,) = folder.glob("pmsurvey_*.deb")
    return file


@pytest.fixture(scope="module")
def prefix(package):
    """The package's /usr, unpacked beside it so that the machine is left as it was."""
    output_of("dpkg-deb", "--extract", package, package.parent / "root")
    return package.parent / "root" / "usr"


def check_example(source, build, *options):
    output_of("cmake", "-S", source, "-B", build, *options)
    output_of("cmake", "--build", build, "--parallel", str(os.cpu_count()))
    advance = re.search(r"periastron advance: (\S+)", output_of(build / "advance"))[1]
    # Einstein's 6 pi M/p at p = 5625 M, where the next order is a few parts in 1e3 at most.
    assert float(advance) == pytest.approx(6 * math.pi / 5625, rel=3e-3)


def test_the_package_names_what_it_needs(package):
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    for name in ("openmpi-bin", "libhdf5-openmpi", "libyaml-cpp"):
        assert name in depends


def test_the_packaged_program_runs_a_survey_under_mpirun(pmsurvey, prefix):
    pmsurvey.path = prefix / "bin" / "pmsurvey"
    pmsurvey.run("run", prefix / "share/pmsurvey/survey_configs/quickstart.yaml", ranks=2)
    rows = pmsurvey.query("quickstart.h5")
    assert len(rows) >= 100
    assert {row["status"] for row in rows} == {"done"}
    assert {"bound", "scattered"} <= {row["outcome"] for row in rows}


def test_find_package(prefix, tmp_path):
    example = prefix / "share/doc/pmsurvey/examples/advance"
    check_example(example, tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")


def test_fetch_content_needs_neither_mpi_nor_hdf5(repository, tmp_path):
    if not (repository / ".git").exists():
        pytest.skip("this is not a git checkout")
    # A repository of its own, as the checkout may be shallow, or on no branch.
    remote = tmp_path / "remote"
    output_of("git", "init", "--bare", remote)
    output_of("git", "-C", remote, "fetch", "--update-shallow", repository, "HEAD:main")
    check_example(
        repository / "examples" / "advance",
        tmp_path / "build",
        f"-DPMSURVEY_GIT={remote.as_uri()}",
        "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON",
        "-DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON",
        # The quickest build there is: one unit a part, one instruction set.
        "-DCMAKE_UNITY_BUILD=ON",
        "-DCMAKE_CXX_FLAGS=-DHWY_COMPILE_ONLY_STATIC",
    )
