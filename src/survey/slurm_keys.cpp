#include "slurm_keys.hpp"

#include <fmt/core.h>

namespace pmsurvey::survey {
namespace {

constexpr auto launcher_names = std::to_array<std::string_view>({"srun", "mpirun"});

void read_slurm_value(const Field& field, const SlurmKey& key, int& value) {
  value = static_cast<int>(field.whole_number(key.lowest, key.highest));
}

void read_slurm_value(const Field& field, const SlurmKey& key, std::string& value) {
  value = key.name == "launcher" ? launcher_names.at(field.choice(launcher_names))
                                 : std::string_view(field.text());
}

void read_slurm_value(const Field& field, const SlurmKey& key, std::vector<std::string>& values) {
  for (const Field& item : field.items()) {
    read_slurm_value(item, key, values.emplace_back());
  }
}

std::string slurm_value_text(int value) { return fmt::format(" {}", value); }
std::string slurm_value_text(const std::string& value) {
  return fmt::format(" {}", yaml_string(value));
}

std::string slurm_value_text(const std::vector<std::string>& values) {
  std::string text;
  for (const std::string& value : values) {
    text.append("\n    -").append(slurm_value_text(value));
  }
  return text;
}

}  // namespace

Slurm read_slurm(const Field& block, Section::Home home) {
  const Section section(block, slurm_keys, home);
  Slurm slurm;
  for (const SlurmKey& key : slurm_table) {
    if (const auto field = section.find(key.name)) {
      std::visit([&](auto member) { read_slurm_value(*field, key, slurm.*member); }, key.member);
    }
  }
  return slurm;
}

std::string slurm_text(const Slurm& slurm) {
  const Slurm defaults;
  std::string text;
  for (const SlurmKey& key : slurm_table) {
    std::visit(
        [&](auto member) {
          if (slurm.*member != defaults.*member) {
            text += fmt::format("  {}:{}\n", key.name, slurm_value_text(slurm.*member));
          }
        },
        key.member);
  }
  return text.empty() ? "" : "slurm:\n" + text;
}

}  // namespace pmsurvey::survey
