#include "pmsurvey/point/simulate.hpp"

#include <fmt/core.h>

#include <cmath>
#include <new>
#include <utility>

#include "geometry.hpp"
#include "pmsurvey/dynamics/orbit.hpp"
#include "pmsurvey/waveform/extract.hpp"
#include "trust.hpp"

namespace pmsurvey::point {
namespace {

dynamics::Orbit orbit_of(const Parameters& point, const Settings& settings,
                         const std::stop_token& stop) {
  const Geometry geometry(point);
  const dynamics::Options options{settings.dynamics, settings.orbits, settings.min_separation,
                                  settings.tolerance};
  dynamics::Budget budget(settings.max_steps, stop);
  if (geometry.bound()) {
    return evolve(dynamics::Bound{point.mass_ratio, geometry.periastron, geometry.eccentricity},
                  options, budget);
  }
  return evolve(dynamics::Unbound{point.mass_ratio, geometry.v_infinity,
                                  geometry.from_infinity ? not_applicable : geometry.periastron,
                                  point.impact_parameter},
                options, budget);
}

Outcome outcome_of(dynamics::Ending ending) {
  switch (ending) {
    case dynamics::Ending::completed:
      return Outcome::bound;
    case dynamics::Ending::escaped:
      return Outcome::scattered;
    case dynamics::Ending::captured:
      return Outcome::captured;
    case dynamics::Ending::plunged:
      return Outcome::plunged;
  }
  return Outcome::none;
}

void take_orbit(Result& result, const dynamics::Orbit& orbit) {
  result.outcome = outcome_of(orbit.ending);
  result.observables = {.duration = orbit.duration,
                        .orbits = orbit.orbits,
                        .closest_approach = orbit.closest_approach,
                        .measured_eccentricity = orbit.eccentricity,
                        .radial_period = orbit.radial_period,
                        .periastron_advance = orbit.periastron_advance,
                        .orbital_frequency = orbit.frequency,
                        .frequency_derivative = orbit.frequency_derivative,
                        .scattering_angle = orbit.scattering_angle,
                        .numerical_error = orbit.error};
  Parameters& point = result.parameters;
  const Geometry geometry(point);
  if (geometry.from_infinity) {
    point.eccentricity = orbit.eccentricity;
    point.velocity = std::sqrt((1 + orbit.eccentricity) / orbit.closest_approach);
  } else {
    point.v_infinity = geometry.v_infinity;
    point.impact_parameter = orbit.impact_parameter;
  }
}

void take_waveform(Result& result, const dynamics::Orbit& orbit, const Settings& settings,
                   const std::stop_token& stop) {
  waveform::Waveform wave = waveform::extract(
      orbit.worldlines, {settings.order, settings.l_max, settings.tolerance, settings.store_modes},
      stop);
  Observables& measured = result.observables;
  measured.radiated_energy = wave.energy;
  measured.radiated_angular_momentum = wave.angular_momentum;
  measured.recoil_velocity = norm(wave.momentum) / (wave.source_energy - wave.energy);
  measured.peak_strain = wave.peak_strain;
  // A bound orbit ends at any phase, so only the nonlinear part of its offset is permanent.
  if (result.outcome == Outcome::scattered || result.outcome == Outcome::captured) {
    measured.memory = wave.offset;
  } else if (settings.order.traits().hereditary) {
    measured.memory = wave.nonlinear_memory;
  }
  measured.energy_balance = orbit.energy_lost / wave.energy;
  measured.numerical_error += wave.resolution_error;
  result.modes = std::move(wave.modes);
}

Result not_done(const Parameters& parameters, Status status, std::string_view message) {
  constexpr std::size_t longest_message = 160;
  Result result;
  result.status = status;
  result.parameters = parameters;
  result.message = message.substr(0, longest_message);
  return result;
}

}  // namespace

std::optional<std::string> skip_reason(const Parameters& parameters, const Settings& settings) {
  const Geometry geometry(parameters);
  // Rounding must not decide whether a point on the boundary is skipped.
  if (!geometry.from_infinity && geometry.periastron <= settings.min_separation * (1 + 1e-9)) {
    return fmt::format("periastron inside min_separation: {:.4g} M against {:g} M",
                       geometry.periastron, settings.min_separation);
  }
  const dynamics::ModelTraits& model = settings.dynamics.traits();
  if (geometry.v_infinity > model.max_speed) {
    return fmt::format("too fast for the model: v_infinity is {:.4g}, and {} ends at {}",
                       geometry.v_infinity, model.name, model.max_speed);
  }
  // The last periastron must still be resolved by the spacing of the doubles near its time.
  constexpr double most_passages = 1e12;
  if (geometry.bound() &&
      settings.orbits * std::pow(1 - geometry.eccentricity, -1.5) > most_passages) {
    return fmt::format(
        "too nearly parabolic for its length: 1 - e is {:.2g}; use fewer orbits, or e = 1",
        1 - geometry.eccentricity);
  }
  return std::nullopt;
}

Result simulate(const Parameters& parameters, const Settings& settings,
                const std::stop_token& stop) {
  validate(parameters);
  validate(settings);
  if (const auto reason = skip_reason(parameters, settings)) {
    return not_done(parameters, Status::skipped, *reason);
  }
  try {
    Result result;
    result.status = Status::done;
    result.parameters = parameters;
    dynamics::Orbit orbit = orbit_of(parameters, settings, stop);
    take_orbit(result, orbit);
    if (!settings.order.is_none()) {
      take_waveform(result, orbit, settings, stop);
    }
    assess(result, orbit, settings);
    if (settings.store_trajectory) {
      result.worldlines = std::move(orbit.worldlines);
    }
    return result;
  } catch (const dynamics::OutsideModel& limit) {
    return not_done(parameters, Status::skipped, limit.what());
  } catch (const std::bad_alloc&) {
    return not_done(parameters, Status::failed, "out of memory: use fewer orbits, or store less");
  } catch (const std::exception& error) {
    return not_done(parameters, Status::failed, error.what());
  }
}

}  // namespace pmsurvey::point
