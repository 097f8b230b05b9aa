// One integration of a bound orbit, with its turning points.
#pragma once

#include <vector>

#include "centre_of_mass.hpp"
#include "course.hpp"
#include "pmsurvey/dynamics/initial_data.hpp"

namespace pmsurvey::dynamics {

/// The radial drift of the inspiral. A turning point is where the radial speed equals it, so that
/// an orbit has turning points however small its eccentricity.
class Drift {
 public:
  Drift(const QuasiCircular& circle, double eccentricity);

  [[nodiscard]] double speed(double separation) const;
  /// The radial speed with the drift taken out.
  [[nodiscard]] double oscillation(const State& state) const;

 private:
  double separation_;
  double speed_;
  double power_;
};

struct TurningPoint {
  double time = 0;
  double separation = 0;
  double angle = 0;
};

/// How far to go, and how to count.
struct Route {
  double orbits = 1;
  double min_separation = 0;
  double tolerance = trial_tolerance;
  /// If given, an orbit is 2 pi plus this angle at the start, and turning points are not sought.
  std::optional<double> advance{};
};

class BoundTrack {
 public:
  /// Integrates the whole route.
  BoundTrack(Model model, const InitialData& start, const Drift& drift, const Route& route,
             Budget& budget);

  Integrator integrator;
  ApproachWatch watch;
  Ending ending = Ending::completed;
  double orbits = 0;
  double energy_lost = 0;
  /// The start and the turning points of the first two radial periods, in order.
  std::vector<TurningPoint> turning_points;
  /// The centre of mass at each periastron, unless the masses are equal.
  std::vector<Centre> centres;
  /// The energy lost in the first radial period.
  double first_loss = unmeasured;

 private:
  /// Each brings the count up to the last panel, and says whether the route has ended on it.
  bool count_by_turning();
  bool count_by_angle();
  /// Ends the last panel at the angle where the count reaches the route's, if it holds that angle.
  bool end_at_goal();
  /// The orbits from the last count to a state on the last panel, by the angle.
  [[nodiscard]] double orbits_to(const State& state) const;
  [[nodiscard]] bool escaped() const;
  [[nodiscard]] double loss_so_far() const;

  Model model_;
  State start_;
  Drift drift_;
  Route route_;
  bool by_turning_;
  bool falling_ = true;
  double periastron_ = 0;
  /// Where the count last stood at `orbits`, and the advance per orbit times the separation there.
  TurningPoint counted_;
  double advance_times_separation_ = 0;
};

}  // namespace pmsurvey::dynamics
