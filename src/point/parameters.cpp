#include "pmsurvey/point/parameters.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "pmsurvey/waveform/extract.hpp"

namespace pmsurvey::point {
namespace {

constexpr auto ranges = std::to_array<std::pair<std::string_view, Range>>({
    {"eccentricity", {0, 1e12}},
    {"mass_ratio", {1e-9, 1e9}},
    {"velocity", {1e-5, 1}},
    {"v_infinity", {1e-6, 1}},
    {"impact_parameter", {1, 1e12}},
    {"l_max", {waveform::smallest_l_max, waveform::largest_l_max}},
    {"orbits", {1, 1e5}},
    {"min_separation", {6, 1e12}},
    {"tolerance", {1e-14, 1e-6}},
    {"max_steps", {1, 1e9}},
});

void require_in_range(std::string_view name, double value) {
  const Range range = allowed_range(name);
  if (!range.contains(value)) {
    throw std::invalid_argument(fmt::format("{} must be between {:g} and {:g}, but is {}", name,
                                            range.lowest, range.highest, value));
  }
}

}  // namespace

Range allowed_range(std::string_view name) {
  for (const auto& [key, range] : ranges) {
    if (key == name) {
      return range;
    }
  }
  throw std::invalid_argument(fmt::format("'{}' is not a numerical parameter or setting", name));
}

void validate(const Parameters& parameters) {
  const bool at_periastron =
      !std::isnan(parameters.eccentricity) || !std::isnan(parameters.velocity);
  const bool at_infinity =
      !std::isnan(parameters.v_infinity) || !std::isnan(parameters.impact_parameter);
  if (at_periastron == at_infinity) {
    throw std::invalid_argument(
        "a point needs either eccentricity and velocity, or v_infinity and impact_parameter");
  }
  require_in_range("mass_ratio", parameters.mass_ratio);
  if (at_periastron) {
    require_in_range("eccentricity", parameters.eccentricity);
    require_in_range("velocity", parameters.velocity);
  } else {
    require_in_range("v_infinity", parameters.v_infinity);
    require_in_range("impact_parameter", parameters.impact_parameter);
  }
}

void validate(const Settings& settings) {
  require_in_range("l_max", settings.l_max);
  require_in_range("orbits", settings.orbits);
  require_in_range("min_separation", settings.min_separation);
  require_in_range("tolerance", settings.tolerance);
  require_in_range("max_steps", settings.max_steps);
}

}  // namespace pmsurvey::point
