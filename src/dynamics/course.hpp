// What bound and unbound orbits share while they are followed.
#pragma once

#include <limits>
#include <optional>

#include "pmsurvey/dynamics/orbit.hpp"

namespace pmsurvey::dynamics {

/// Trial orbits use one tolerance, so that the initial data do not depend on the user's.
inline constexpr double trial_tolerance = 1e-10;

/// An orbit from infinity starts and ends at this many times its closest approach.
inline constexpr double far_factor = 1e6;

/// The masses with the heavier first. The orbit is computed for those, and then relabelled.
[[nodiscard]] Masses heavier_first(double mass_ratio);

/// Keeps the closest approach, and ends an orbit at a least separation.
class ApproachWatch {
 public:
  ApproachWatch(const State& start, double min_separation);

  /// If the last panel reaches the least separation, ends it there and returns true.
  bool stop_at_plunge(Integrator& integrator);

  /// Takes note of the last panel, once it is final.
  void record(const Integrator& integrator);

  [[nodiscard]] double distance() const { return norm(state_.separation()); }
  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] std::size_t panel() const { return panel_; }
  [[nodiscard]] double s() const { return s_; }

 private:
  double min_separation_;
  State state_;
  std::size_t panel_ = 0;
  double s_ = 1;
  /// Where the panel that ends at `seen_time_` is closest.
  double seen_time_ = -std::numeric_limits<double>::infinity();
  double seen_s_ = 1;
};

/// Goes on until the worldlines cover the present time as a retarded time in every direction, and
/// a little more. Returns that retarded time.
[[nodiscard]] double run_out(Integrator& integrator);

/// Fills in what follows from the final worldlines and the closest approach, and restores the
/// labels.
void conclude(Orbit& orbit, double mass_ratio, const State& closest);

}  // namespace pmsurvey::dynamics
