// What extraction needs to know about the worldlines as a whole.
#pragma once

#include "sphere.hpp"

namespace pmsurvey::waveform {

struct Source {
  explicit Source(const worldline::Worldlines& lines);

  /// The retarded times that every direction covers.
  double first = 0;
  double last = 0;
  /// The states at t = first, and at the smallest separation.
  worldline::State start;
  worldline::State closest;
  /// The highest speed of either body.
  double top_speed = 0;
  /// The largest distance from the origin times the frequency there. It takes the place of that
  /// speed for a binary that is off centre, which has more modes than its motion alone would give
  /// it.
  double top_sweep = 0;
  /// The total energy, with the rest mass.
  double energy = 0;
  Symmetry symmetry = Symmetry::none;
  /// Whether the bodies come in from afar, or start near a turning point of a bound, planar orbit.
  bool from_afar = false;
  bool from_turning_point = false;
};

/// The angular frequency at a state, which on a circle is the orbital one.
[[nodiscard]] double local_frequency(const worldline::State& state);

}  // namespace pmsurvey::waveform
