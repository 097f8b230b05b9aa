#include "trust.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace pmsurvey::point {
namespace {

constexpr double trusted_truncation_error = 0.05;
constexpr double trusted_numerical_error = 1e-3;
constexpr double trusted_separation = 10;

std::string doubt(const Observables& measured, const Settings& settings, Outcome outcome) {
  if (outcome == Outcome::plunged && measured.closest_approach < 1.5 * trusted_separation) {
    return fmt::format("strong field: the orbit plunges to {:.3g} M, and there is no merger",
                       measured.closest_approach);
  }
  if (measured.closest_approach < trusted_separation) {
    return fmt::format("strong field: the closest approach is {:.3g} M, inside {} M",
                       measured.closest_approach, trusted_separation);
  }
  if (!(measured.truncation_error <= trusted_truncation_error)) {
    const bool truncated = !settings.dynamics.caveat().empty() || !settings.order.caveat().empty();
    return fmt::format("{}: truncation_error is {:.2g}, above {}",
                       truncated ? "truncated model" : "too close or too fast for the model",
                       measured.truncation_error, trusted_truncation_error);
  }
  if (!(measured.numerical_error <= trusted_numerical_error)) {
    return fmt::format("poorly resolved: numerical_error is {:.2g}, above {}",
                       measured.numerical_error, trusted_numerical_error);
  }
  return {};
}

}  // namespace

void assess(Result& result, const dynamics::Orbit& orbit, const Settings& settings) {
  Observables& measured = result.observables;
  const double potential = 1 / orbit.closest_approach;
  // In harmonic coordinates a fast body is slowest at closest approach.
  const double speed = std::fmax(orbit.closest_speed, result.parameters.v_infinity);
  const double next_order = settings.dynamics.traits().truncation_error(potential, speed) +
                            settings.order.traits().truncation_error(potential, speed);
  // A source that is off centre has its modes mixed.
  const double mixing = settings.order.is_none() ? 0 : 2 * speed * potential * orbit.drift;
  // The orbit and the waveform are independent, so their disagreement is a measured error.
  measured.truncation_error = std::fmax(next_order + mixing, std::abs(measured.energy_balance - 1));
  result.message = doubt(measured, settings, result.outcome);
  result.trusted = result.message.empty();
}

}  // namespace pmsurvey::point
