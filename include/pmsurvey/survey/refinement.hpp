// Choosing where to compute next, from the results so far.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "pmsurvey/point/parameters.hpp"

namespace pmsurvey::survey {

/// A point of an earlier survey, and what was found there.
struct Probe {
  point::Parameters parameters;
  /// A class such as the outcome. A point with no result has none, and only keeps new ones away.
  std::optional<int> kind{};
  /// The quantity to follow; NaN if there is none.
  double value = point::not_applicable;
};

/// At most `budget` new points, the most useful first, between neighbours that differ in kind or
/// in value. The probes may lie anywhere, so the results can be refined in their turn.
///
/// Each axis is scaled to [0, 1], by its logarithm if it is positive and spans over a factor of 5.
/// A probe's neighbours are the nearest ones in each direction along each axis. Candidates lie on
/// and beside the segment between two neighbours that differ, and are taken greedily by
///
///   (change along the segment) (distance to any old or new point) (centrality),
///
/// where a change of kind counts as much as the largest change of value, and the centrality is the
/// distance to the nearest old point over that to the farther end. The second factor spreads the
/// points evenly along a boundary, and the third keeps them close to it.
[[nodiscard]] std::vector<point::Parameters> refine(std::span<const Probe> probes,
                                                    std::size_t budget);

}  // namespace pmsurvey::survey
