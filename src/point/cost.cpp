// The cost of a point, from counts of panels and directions. The constants are measured by the
// benchmark `estimate`, which also compares the estimates with real runs.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry.hpp"
#include "pmsurvey/point/simulate.hpp"
#include "pmsurvey/waveform/extract.hpp"

namespace pmsurvey::point {
namespace {

constexpr double seconds_to_start = 3e-4;
constexpr double seconds_per_orbit_panel = 12e-6;
constexpr double seconds_per_wave_panel = 10e-6;
constexpr double seconds_per_direction = 0.55e-6;
constexpr double bytes_per_orbit_panel = 73 * sizeof(double);
constexpr double samples_per_wave_panel = 22;

struct Extent {
  double orbit_panels = 0;
  double wave_panels = 0;
  /// Those of trial orbits, which are not stored.
  double trial_panels = 0;
  double top_speed = 0;
};

// Peters' inspiral in steps of at most a few per cent, until the orbits or the separation run out.
// Phys. Rev. 136, B1224 (1964).
Extent bound_extent(const Geometry& geometry, double nu, const Settings& settings) {
  const auto panels_per_orbit = [](double e) {
    return 3 + 5 * std::sqrt(e) + 2.2 * std::log(1 / (1 - e));
  };
  double e = geometry.eccentricity;
  double p = geometry.periastron * (1 + e);
  Extent extent{.trial_panels = (geometry.periastron < 180 ? 4 : 1) * panels_per_orbit(e)};
  for (double left = settings.orbits; left > 0 && p > settings.min_separation * (1 + e);) {
    const double rate =
        settings.dynamics.is_newtonian() ? 0 : 2 * std::numbers::pi * nu * std::pow(p, -2.5);
    const double orbits = std::min(left, std::max(0.5, 0.002 / rate));
    extent.orbit_panels += orbits * panels_per_orbit(e);
    p *= std::exp(-orbits * rate * 64 / 5 * (1 + 7. / 8 * e * e));
    e *= std::exp(-orbits * rate * 304 / 15 * (1 + 121. / 304 * e * e));
    left -= orbits;
  }
  extent.wave_panels = 0.85 * extent.orbit_panels;
  extent.top_speed = (1 + e) / std::sqrt(p);
  return extent;
}

// Panels grow fast along a hyperbola, and more slowly along a parabola.
Extent unbound_extent(const Geometry& geometry) {
  const double panels = 34 + 2 * std::log(1 + 1 / std::max(geometry.eccentricity - 1, 1e-6));
  return {.orbit_panels = panels,
          .wave_panels = 0.8 * panels,
          .trial_panels = geometry.from_infinity ? 0 : 1.5 * panels,
          .top_speed = std::max(geometry.v_infinity, std::min(geometry.speed(), 0.5))};
}

}  // namespace

Cost estimate_cost(const Parameters& parameters, const Settings& settings) {
  if (skip_reason(parameters, settings)) {
    return {};
  }
  const Geometry geometry(parameters);
  const auto [m1, m2] = worldline::masses_from_ratio(parameters.mass_ratio);
  const Extent extent =
      geometry.bound() ? bound_extent(geometry, m1 * m2, settings) : unbound_extent(geometry);
  const double symmetry = m1 == m2 ? 0.55 : 1;
  const double refinement = std::pow(1e-10 / settings.tolerance, 0.07);

  Cost cost;
  cost.seconds = seconds_to_start + (refinement * extent.orbit_panels + extent.trial_panels) *
                                        symmetry * seconds_per_orbit_panel;
  cost.bytes =
      settings.store_trajectory ? refinement * extent.orbit_panels * bytes_per_orbit_panel : 0;
  if (!settings.order.is_none()) {
    // The lighter body's speed in the centre-of-mass frame.
    const double v = extent.top_speed;
    const double heavy = std::max(m1, m2);
    const double speed = heavy * v / (heavy + (1 - heavy) * std::sqrt(1 - v * v));
    const double order =
        waveform::sphere_order(speed, {settings.order, settings.l_max, settings.tolerance});
    const double panels = extent.wave_panels / std::pow(1 - speed, 0.4);
    cost.seconds += refinement * panels * symmetry *
                    (seconds_per_wave_panel + order * order * seconds_per_direction);
    const auto per_sample = static_cast<double>(
        (1 + 2 * waveform::Modes::count(settings.l_max, true)) * sizeof(double));
    cost.bytes += settings.store_modes ? per_sample * extent.wave_panels * samples_per_wave_panel *
                                             (geometry.bound() ? 1 : 0.5)
                                       : 0;
  }
  return cost;
}

}  // namespace pmsurvey::point
