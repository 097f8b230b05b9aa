#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs the unit, system and Python tests.
#
#   tests/run.sh [PRESET]    the CMake preset is "test" unless another is named

# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/../jobs/setup.sh"
preset=${1:-test}

# shellcheck disable=SC2119
install_for_testing
use_python build/venv
build "$preset"

say "Installing the Python package, and the readers that the tests use"
pip install --quiet nanobind scikit-build-core
pip install --quiet --no-build-isolation --config-settings=build-dir=build-python ".[test]"

say "Unit tests"
ctest --preset "$preset" --label-regex unit --parallel "$(nproc)"
say "System tests"
pytest -ra tests/system
say "Python tests"
pytest -ra tests/python
say "All tests passed"
