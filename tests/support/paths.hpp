// Worldlines from formulas, which owe nothing to the integrator.
#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "pmsurvey/worldline/samples.hpp"

namespace pmsurvey::testing {

using Path = std::function<worldline::State(double)>;

/// A Kepler ellipse about total mass 1 that is at apastron, on the +x axis, at t = 0.
inline Path kepler(const worldline::Masses& masses, double axis, double e) {
  return [=](double t) {
    const double rate = std::pow(axis, -1.5);
    double anomaly = rate * t;
    for (int i = 0; i < 30; ++i) {
      anomaly -= (anomaly + e * std::sin(anomaly) - rate * t) / (1 + e * std::cos(anomaly));
    }
    const double minor = std::sqrt(1 - e * e);
    const numerics::Vector3 X =
        axis * numerics::Vector3{std::cos(anomaly) + e, minor * std::sin(anomaly), 0};
    const numerics::Vector3 V = (axis * rate / (1 + e * std::cos(anomaly))) *
                                numerics::Vector3{-std::sin(anomaly), minor * std::cos(anomaly), 0};
    return worldline::State{{masses[1] * X, -masses[0] * X}, {masses[1] * V, -masses[0] * V}};
  };
}

/// The state with each body at its time t_a = u + n.x_a(t_a), for an observer at the polar angles
/// (theta, phi), by plain iteration.
inline worldline::State seen_from(const Path& path, double theta, double phi, double u) {
  const numerics::Vector3 n{std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi),
                            std::cos(theta)};
  worldline::State state = path(u);
  for (std::size_t step = 0; step < 60; ++step) {
    const std::size_t body = step % 2;
    const worldline::State then = path(u + dot(n, state.position[body]));
    state.position[body] = then.position[body];
    state.velocity[body] = then.velocity[body];
  }
  return state;
}

/// Samples whose steps vary by a factor of 2.
inline std::vector<worldline::Sample> uneven_samples(const Path& path, double begin, double end,
                                                     int count) {
  std::vector<worldline::Sample> samples;
  for (int i = 0; i <= count; ++i) {
    const double jitter = i == 0 || i == count ? 0 : 0.2 * std::sin(2.3 * i);
    const double time = begin + (end - begin) * (i + jitter) / count;
    samples.push_back({time, path(time)});
  }
  return samples;
}

}  // namespace pmsurvey::testing
