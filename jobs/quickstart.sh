#!/usr/bin/env bash
# Installs what is missing, builds build/pmsurvey, runs a small survey under MPI and queries it.

# shellcheck source=jobs/setup.sh
source "$(dirname "$0")/setup.sh"

# shellcheck disable=SC2119
install_for_building
build release

show() {
  local word line=
  for word; do
    [[ $word == *" "* ]] && word="'$word'"
    line+=" $word"
  done
  say "${line# }"
  "$@"
}

# Containers often have no user but root.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
ranks=$(($(nproc) < 4 ? 2 : 4))

show mpirun --oversubscribe -n $ranks build/pmsurvey run survey_configs/quickstart.yaml
show build/pmsurvey status quickstart.h5
show build/pmsurvey query quickstart.h5 --where "mass_ratio = 1 and velocity = 0.1" \
  --columns point_index,eccentricity,outcome,periastron_advance,scattering_angle,radiated_energy
