// The lengths of panels that follow an orbit.
//
// The Legendre coefficients of a function on a panel fall as rho^-n, where rho is the sum of the
// half axes of the largest ellipse about the panel, in complex time, that holds no singularity
// (Trefethen, Approximation Theory and Approximation Practice, chapter 8). The singularities of an
// orbit are its collisions in complex time, which the osculating Kepler orbit predicts. So a panel
// is nearly always accepted at the first attempt, however eccentric the orbit.
#pragma once

#include "pmsurvey/worldline/worldlines.hpp"

namespace pmsurvey::worldline {

/// The closest approach on the Newtonian orbit through a state, for total mass 1.
[[nodiscard]] double osculating_periastron(const State& state);

class StepControl {
 public:
  /// No panel spans more than `max_angle` radians of mean anomaly on an ellipse.
  explicit StepControl(double max_angle) : max_angle_(max_angle) {}

  /// The length of a panel that begins at `state`, such that the last of 16 Legendre coefficients
  /// should stay below `allowed` times the function. Features are `sharpness` times narrower than
  /// on the Newtonian orbit.
  [[nodiscard]] double propose(const State& state, double allowed, double sharpness) const;

  /// Learns from a panel whose last coefficients were `excess` times those allowed.
  void learn(double excess);

 private:
  double max_angle_;
  /// ln of the factor by which rho has had to exceed its estimate.
  double caution_ = 0;
};

}  // namespace pmsurvey::worldline
