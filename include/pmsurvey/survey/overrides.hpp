// The numerical settings that `--set KEY=VALUE` may change. None of them changes the physics.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "pmsurvey/point/parameters.hpp"

namespace pmsurvey::survey {

struct Overrides {
  std::optional<double> tolerance;
  std::optional<double> max_steps;
  /// In seconds.
  std::optional<double> point_time_limit;

  [[nodiscard]] point::Settings applied_to(point::Settings settings) const {
    settings.tolerance = tolerance.value_or(settings.tolerance);
    settings.max_steps = max_steps.value_or(settings.max_steps);
    return settings;
  }
};

/// Reads assignments such as "tolerance=1e-12". Throws InputError.
[[nodiscard]] Overrides parse_overrides(std::span<const std::string> assignments);

}  // namespace pmsurvey::survey
