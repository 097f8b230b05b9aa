// Orbits that start at apastron.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "elements.hpp"
#include "pmsurvey/numerics/roots.hpp"
#include "weak_reaction.hpp"

namespace pmsurvey::dynamics {
namespace {

// Orbits that only serve a measurement may go this close, whatever min_separation is.
constexpr double innermost_separation = 5;

/// The orbits of one model through one apastron.
class Family {
 public:
  Family(Model model, const Masses& masses, double apastron, Budget& budget)
      : model_(model),
        masses_(masses),
        circle_(quasi_circular(model, masses, apastron)),
        budget_(&budget) {}

  /// Below this the inspiral or rounding blurs the turning points.
  [[nodiscard]] double least_clear_eccentricity() const {
    return std::clamp(1.5 * std::abs(circle_.decay) / circle_.frequency, 1e-3, 0.2);
  }

  [[nodiscard]] Drift drift(double e) const { return {circle_, e}; }
  [[nodiscard]] const QuasiCircular& circle() const { return circle_; }

  /// The orbit whose 3PN periastron is exp(`correction`) times the one that `e` asks for.
  [[nodiscard]] BoundTrack track(double e, double correction, const Route& route) const {
    const Drift drifting = drift(e);
    return {model_,
            apastron_start(model_, masses_, circle_, periastron(e) * std::exp(correction),
                           drifting.speed(circle_.separation)),
            drifting, route, *budget_};
  }

  /// The same for a measurement, which is not made if the model breaks down on the way.
  [[nodiscard]] std::optional<BoundTrack> probe(double e, double correction, Route route) const {
    route.min_separation = innermost_separation;
    try {
      return track(e, correction, route);
    } catch (const OutsideModel&) {
      return std::nullopt;
    }
  }

  /// The correction with which the model itself turns at the periastron, from trial orbits. None is
  /// needed where 3PN is good to 1e-7, and none is made if the trials plunge.
  [[nodiscard]] double correction(double e) const {
    const double missing_order =
        400 * (masses_[0] * masses_[1] + 0.01) * std::pow(periastron(e), -4);
    if (e == 0 || model_.is_newtonian() ||
        (model_.traits().conservative_order >= 3 && missing_order < 1e-7)) {
      return 0;
    }
    const double clear = std::max(e, least_clear_eccentricity());
    const auto miss = [&](double trial) {
      const auto orbit =
          std::abs(trial) < std::min(2 * clear, 1.0) ? probe(clear, trial, {}) : std::nullopt;
      return orbit ? std::log(initial_periastron(*orbit) / periastron(clear)) : unmeasured;
    };
    return numerics::secant_root(miss, 0.0, 1.0, 1e-7).value_or(0) * e / clear;
  }

 private:
  [[nodiscard]] double periastron(double e) const { return circle_.separation * (1 - e) / (1 + e); }

  Model model_;
  Masses masses_;
  QuasiCircular circle_;
  Budget* budget_;
};

void take_first_period(Orbit& orbit, const BoundTrack& track) {
  if (track.turning_points.size() >= 3) {
    orbit.radial_period = track.turning_points[2].time;
    orbit.periastron_advance = track.turning_points[2].angle - 2 * std::numbers::pi;
  }
}

BoundTrack follow_eccentric(Orbit& orbit, const Family& family, double e, const Route& route) {
  const double correction = family.correction(e);
  BoundTrack track = family.track(e, correction, route);
  const auto longer = track.turning_points.size() < 5
                          ? family.probe(e, correction, {.orbits = 2, .tolerance = route.tolerance})
                          : std::nullopt;
  const BoundTrack& measured = longer ? *longer : track;
  const double periastron = initial_periastron(measured);
  const double apastron = family.circle().separation;
  orbit.eccentricity = (apastron - periastron) / (apastron + periastron);
  take_first_period(orbit, measured);
  const Frequency frequency = initial_frequency(measured);
  orbit.frequency = frequency.value;
  orbit.frequency_derivative = frequency.derivative;
  return track;
}

// The radial period and the advance are their limits at small eccentricity, from a probe with the
// same mean radius. An orbit is a revolution up to e = 1e-4 and a radial period from e = 1e-3 on,
// and goes over smoothly between them.
BoundTrack follow_circular(Orbit& orbit, Model model, const Masses& masses, const Family& family,
                           double e, Route route, Budget& budget) {
  const double radius = family.circle().separation / (1 + e);
  const double clear = family.least_clear_eccentricity();
  const Family wider(model, masses, radius * (1 + clear), budget);
  if (const auto probe = wider.probe(clear, 0, {.tolerance = route.tolerance})) {
    take_first_period(orbit, *probe);
  }
  const QuasiCircular mean = e == 0 ? family.circle() : quasi_circular(model, masses, radius);
  orbit.frequency = mean.frequency;
  orbit.frequency_derivative =
      mean.frequency_derivative * flux_enhancement(e) * std::pow(1 - e * e, -3.5);

  const double radial_share = e > 1e-4 ? std::min(1.0, std::log10(e / 1e-4)) : 0;
  route.advance =
      std::isnan(orbit.periastron_advance) ? 0 : radial_share * orbit.periastron_advance;
  const double correction = family.correction(e);
  BoundTrack track = family.track(e, correction, route);
  const auto longer =
      track.integrator.time() < 1.5 * orbit.radial_period
          ? family.probe(
                e, correction,
                {.orbits = 2, .tolerance = route.tolerance, .advance = orbit.periastron_advance})
          : std::nullopt;
  orbit.eccentricity =
      small_eccentricity((longer ? *longer : track).integrator.worldlines(), family.drift(e),
                         orbit.radial_period, orbit.periastron_advance);
  return track;
}

BoundTrack follow(Orbit& orbit, const Bound& binary, Model model, const Route& route,
                  Budget& budget) {
  const double e = binary.eccentricity;
  const Masses masses = heavier_first(binary.mass_ratio);
  const Family family(model, masses, binary.periastron * (1 + e) / (1 - e), budget);
  return e >= family.least_clear_eccentricity()
             ? follow_eccentric(orbit, family, e, route)
             : follow_circular(orbit, model, masses, family, e, route, budget);
}

}  // namespace

Orbit evolve(const Bound& binary, const Options& options, Budget& budget) {
  const double e = binary.eccentricity;
  Orbit orbit;
  BoundTrack track = follow(orbit, binary, options.model,
                            {options.orbits, options.min_separation, options.tolerance}, budget);
  orbit.ending = track.ending;
  orbit.orbits = track.orbits;
  orbit.energy_lost = track.energy_lost;
  if (const auto other = stand_in(options.model, heavier_first(binary.mass_ratio),
                                  binary.periastron, std::sqrt((1 + e) / binary.periastron))) {
    Orbit twin;
    const BoundTrack twin_track =
        follow(twin, {other->mass_ratio, binary.periastron / other->potential_factor, e},
               options.model, {2, innermost_separation}, budget);
    orbit.energy_lost =
        carried_over_loss(*other, twin_track.energy_lost, twin_track.integrator, track.integrator);
    orbit.frequency_derivative = twin.frequency_derivative * other->dipole_factor /
                                 (other->nu_factor * std::pow(other->potential_factor, 5.5));
  }
  // An error in the energy at periastron is 1/(1 - e) times larger in the period.
  orbit.error =
      10 * options.tolerance + (1e-3 * options.tolerance + 1e-14) * orbit.orbits / (1 - e);

  using Side = worldline::Worldlines::Side;
  const bool completed = track.ending == Ending::completed;
  const double last = completed ? run_out(track.integrator) : track.integrator.time();
  worldline::Worldlines& lines = orbit.worldlines = std::move(track.integrator).release();
  follow_centre(lines, track.centres);
  orbit.drift = norm(centre_of_energy(options.model, lines.masses(),
                                      lines.on_panel(track.watch.panel(), track.watch.s())));
  lines.trim(lines.time_covering(0, Side::begin),
             completed ? lines.time_covering(last, Side::end) : last);
  conclude(orbit, binary.mass_ratio, track.watch.state());
  return orbit;
}

}  // namespace pmsurvey::dynamics
