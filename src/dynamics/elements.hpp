// The elements of a bound orbit at t = 0, from its first turning points.
//
// The orbit changes while they are measured. Each measurement is carried back to t = 0 along the
// leading-order inspiral of Peters, Phys. Rev. 136, B1224 (1964), at the rate that was measured.
#pragma once

#include "bound_track.hpp"

namespace pmsurvey::dynamics {

/// Peters and Mathews' factor in the flux, 1 + (73/24) e^2 + (37/96) e^4.
[[nodiscard]] double flux_enhancement(double eccentricity);

/// The periastron with the inspiral taken out; NaN if the track has reached none.
[[nodiscard]] double initial_periastron(const BoundTrack& track);

struct Frequency {
  double value = unmeasured;
  double derivative = unmeasured;
};

/// The orbit-averaged angular frequency; NaN if the track has no whole radial period.
[[nodiscard]] Frequency initial_frequency(const BoundTrack& track);

/// The amplitude of the radial oscillation of a nearly circular orbit, over its radius, by a fit to
/// the first one or two radial periods. NaN if the worldlines are shorter than one.
[[nodiscard]] double small_eccentricity(const worldline::Worldlines& lines, const Drift& drift,
                                        double radial_period, double advance);

}  // namespace pmsurvey::dynamics
