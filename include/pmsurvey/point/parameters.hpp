// What defines one point of a survey. G = c = 1 and M = m1 + m2 = 1.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "pmsurvey/dynamics/model.hpp"
#include "pmsurvey/waveform/order.hpp"

namespace pmsurvey::point {

/// The value of a quantity that does not apply.
inline constexpr double not_applicable = std::numeric_limits<double>::quiet_NaN();

/// A binary, given by `eccentricity` and `velocity`, or else by `v_infinity` and
/// `impact_parameter`. The other pair is NaN.
struct Parameters {
  double eccentricity = not_applicable;
  /// m1/m2.
  double mass_ratio = 1;
  /// The Newtonian speed at periastron: the closest approach is (1 + eccentricity)/velocity^2.
  double velocity = not_applicable;
  /// The relative speed at infinity.
  double v_infinity = not_applicable;
  /// J/p in the incoming state.
  double impact_parameter = not_applicable;
};

/// How a point is computed.
struct Settings {
  dynamics::Model dynamics;
  waveform::Order order;
  int l_max = 4;
  /// A bound orbit stops after this many radial periods.
  double orbits = 10;
  /// Any orbit stops at this separation.
  double min_separation = 10;
  /// The error allowed in the position on one panel, relative to the separation.
  double tolerance = 1e-10;
  /// A point fails rather than try more panels than this. A whole number.
  double max_steps = 5e6;
  bool store_modes = true;
  bool store_trajectory = true;

  friend bool operator==(const Settings&, const Settings&) = default;
};

/// The values that a parameter or setting may take, both ends included.
struct Range {
  double lowest;
  double highest;

  [[nodiscard]] constexpr bool contains(double value) const {
    return lowest <= value && value <= highest;
  }
};

/// The range of a numerical member of Parameters or Settings, by its name.
/// Throws std::invalid_argument for any other name.
[[nodiscard]] Range allowed_range(std::string_view name);

/// Throw std::invalid_argument, naming the member, the rule and the value.
void validate(const Parameters& parameters);
void validate(const Settings& settings);

/// Why a valid point would be skipped, if it would. It takes no integration. The text before any
/// colon is the same for all points with the same cause.
[[nodiscard]] std::optional<std::string> skip_reason(const Parameters& parameters,
                                                     const Settings& settings);

}  // namespace pmsurvey::point
