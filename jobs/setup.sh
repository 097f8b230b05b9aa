# shellcheck shell=bash
# The set-up that jobs/quickstart.sh, tests/run.sh and .ci/run share. Source it.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build_packages=(
  g++ cmake ninja-build
  libboost-dev libboost-mpi-dev libboost-serialization-dev libcli11-dev libeigen3-dev libfmt-dev
  libhdf5-openmpi-dev libhwy-dev libopenmpi-dev libsqlite3-dev libxxhash-dev libyaml-cpp-dev
  openmpi-bin
)
test_packages=(
  ccache dpkg-dev file git hdf5-tools iproute2 libgmock-dev libgtest-dev librapidcheck-dev
  procps python3-dev python3-venv
)
# Only root can run the tests that start SLURM.
if ((EUID == 0)); then
  test_packages+=(munge slurm-client slurmctld slurmd)
fi

say() {
  printf '==> [%d:%02d] %s\n' $((SECONDS / 60)) $((SECONDS % 60)) "$*" >&2
}

# install_missing PACKAGE...
# Where it cannot install, it goes on: modules may provide the same libraries, and CMake will tell.
install_missing() {
  if ! command -v apt-get >/dev/null; then
    say "This is not Debian, so nothing is installed; docs/install.md lists what is needed"
    return
  fi
  local package missing=() as_root=()
  for package; do
    if [[ $(dpkg-query -Wf '${db:Status-Status}\n' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    as_root=(sudo)
    say "These Debian packages are missing, and need sudo: ${missing[*]}"
    if ! sudo true; then
      say "Going on without them"
      return
    fi
  fi
  say "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq || say "Some package lists are out of date; trying anyway"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# use_python FOLDER: makes a virtual environment if need be, and puts it first on the PATH.
use_python() {
  if [[ ! -x $1/bin/pip ]]; then
    say "Making a Python environment in $1"
    PATH=/usr/bin:$PATH python3 -m venv "$1"
  fi
  VIRTUAL_ENV=$(realpath "$1")
  export VIRTUAL_ENV PATH=$VIRTUAL_ENV/bin:$PATH PIP_DISABLE_PIP_VERSION_CHECK=1
}

# build PRESET [TARGET]
build() {
  say "Building with the preset '$1'"
  if command -v ninja >/dev/null; then
    export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
  fi
  if command -v ccache >/dev/null; then
    export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD
  fi
  cmake --preset "$1" >/dev/null
  # A compiler takes up to a gigabyte, and a login node's many cores are not ours alone.
  local jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(($(nproc) < 8 ? $(nproc) : 8))}
  cmake --build --preset "$1" --target "${2:-all}" --parallel "$jobs"
}

# Each takes any further packages.
install_for_building() { install_missing "${build_packages[@]}" "$@"; }
install_for_testing() { install_for_building "${test_packages[@]}" "$@"; }
