// The key `slurm` of a survey file.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "fields.hpp"
#include "pmsurvey/survey/slurm.hpp"

namespace pmsurvey::survey {

struct SlurmKey {
  std::string_view name;
  std::variant<int Slurm::*, std::string Slurm::*, std::vector<std::string> Slurm::*> member;
  /// The range of a number.
  unsigned lowest = 1;
  unsigned highest = 65535;
};

inline constexpr auto slurm_table = std::to_array<SlurmKey>({
    {"nodes", &Slurm::nodes},
    {"tasks_per_node", &Slurm::tasks_per_node},
    {"time", &Slurm::time},
    {"partition", &Slurm::partition},
    {"account", &Slurm::account},
    {"qos", &Slurm::qos},
    {"constraint", &Slurm::constraint},
    {"memory", &Slurm::memory},
    {"modules", &Slurm::modules},
    {"setup", &Slurm::setup},
    {"options", &Slurm::options},
    {"launcher", &Slurm::launcher},
    {"mpi", &Slurm::mpi},
    {"drain_seconds", &Slurm::drain_seconds},
    {"continuations", &Slurm::continuations, 0, 1000},
});

inline constexpr auto slurm_keys = [] {
  std::array<std::string_view, slurm_table.size()> names;
  std::ranges::transform(slurm_table, names.begin(), &SlurmKey::name);
  return names;
}();

[[nodiscard]] Slurm read_slurm(const Field& block, Section::Home home);

/// The block with the keys that differ from their defaults; empty if none does.
[[nodiscard]] std::string slurm_text(const Slurm& slurm);

}  // namespace pmsurvey::survey
