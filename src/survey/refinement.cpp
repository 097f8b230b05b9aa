#include "pmsurvey/survey/refinement.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <queue>
#include <tuple>

#include "pmsurvey/survey/points.hpp"
#include "point_tree.hpp"

namespace pmsurvey::survey {
namespace {

constexpr int most_halvings = 3;
/// A midpoint needs this much room, as a share of its segment's length.
constexpr double clearance = 0.3;
/// Of the unit cube. Below it, new points would differ from old ones only by rounding.
constexpr double shortest_segment = 1e-9;
/// How many midpoints are considered for each one of the budget.
constexpr std::size_t candidates_per_point = 8;

/// The box round some points, and the map from it to the unit cube.
class UnitCube {
 public:
  explicit UnitCube(std::span<const Coordinates> points) {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      const auto [low, high] =
          std::ranges::minmax(points, {}, [&](const Coordinates& point) { return point[axis]; });
      const bool is_wide = low[axis] > 1e-290 && high[axis] > 5 * low[axis];
      axes_[axis] = {low[axis], high[axis], is_wide ? Spacing::log : Spacing::linear};
    }
  }

  [[nodiscard]] Coordinates scaled(Coordinates point) const {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      const auto& [from, to, spacing] = axes_[axis];
      const double share = spacing == Spacing::log
                               ? std::log(point[axis] / from) / std::log(to / from)
                               : (point[axis] - from) / (to - from);
      point[axis] = from == to ? 0 : share;
    }
    return point;
  }

  /// A coordinate that the two ends share stays exactly as it is.
  [[nodiscard]] Coordinates between(Coordinates a, const Coordinates& b, double fraction) const {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      a[axis] = Interval{a[axis], b[axis], axes_[axis].spacing}.rounded_at(fraction);
    }
    return a;
  }

 private:
  std::array<Interval, 3> axes_;
};

/// A piece of the line between two neighbours, of which the midpoint is a candidate.
struct Segment {
  double priority = 0;
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  double length = 0;
  /// The midpoint, as a fraction of the way between the neighbours.
  double middle = 0.5;
  int halvings = 1;

  friend bool operator<(const Segment& a, const Segment& b) {
    return std::tie(a.priority, b.first, b.second, b.middle) <
           std::tie(b.priority, a.first, a.second, a.middle);
  }
};

/// The lines between neighbours that differ. Every probe has a kind.
std::vector<Segment> differing_neighbours(std::span<const Probe* const> probes,
                                          std::span<const Coordinates> places) {
  const PointTree tree(places);
  const auto change = [&](std::size_t a, std::size_t b) {
    const double difference = std::abs(probes[a]->value - probes[b]->value);
    return std::isfinite(difference) ? difference : 0;
  };
  const auto flips = [&](std::size_t a, std::size_t b) {
    return probes[a]->kind != probes[b]->kind;
  };
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
  double largest_change = 0;
  for (std::size_t a = 0; a < places.size(); ++a) {
    for (std::size_t direction = 0; direction < 6; ++direction) {
      const auto b = tree.nearest_towards(places[a], direction / 2, direction % 2 == 0 ? 1 : -1);
      if (b && (flips(a, *b) || change(a, *b) > 0)) {
        pairs.emplace_back(std::min(a, *b), std::max(a, *b));
        largest_change = std::max(largest_change, change(a, *b));
      }
    }
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  std::vector<Segment> segments;
  segments.reserve(pairs.size());
  for (const auto& [a, b] : pairs) {
    const double length = std::sqrt(squared_distance(places[a], places[b]));
    const double weight = flips(a, b) ? 1 : change(a, b) / largest_change;
    segments.push_back(
        {.priority = weight * std::sqrt(length), .first = a, .second = b, .length = length});
  }
  return segments;
}

/// The best `count` of the segments and their halves, the best first.
std::vector<Segment> best_segments(std::vector<Segment> segments, std::size_t count) {
  std::priority_queue<Segment, std::vector<Segment>, std::less<>> queue({}, std::move(segments));
  std::vector<Segment> best;
  while (!queue.empty() && best.size() < count) {
    const Segment segment = queue.top();
    queue.pop();
    if (segment.length < shortest_segment) {
      continue;
    }
    best.push_back(segment);
    for (const double side : {-0.5, 0.5}) {
      if (segment.halvings < most_halvings) {
        Segment half = segment;
        half.priority /= 2 * std::numbers::sqrt2;
        half.length /= 2;
        half.middle += std::ldexp(side, -half.halvings++);
        queue.push(half);
      }
    }
  }
  return best;
}

struct Proposal {
  double priority;
  point::Parameters parameters;
};

/// Adds the proposals for the probes that are given by one pair of parameters.
void propose(std::span<const Probe> all, GivenAt given, std::size_t budget,
             std::vector<Proposal>& proposals) {
  std::vector<const Probe*> probes;
  for (const Probe& probe : all) {
    if (given_at(probe.parameters) == given) {
      probes.push_back(&probe);
    }
  }
  const auto known = static_cast<std::size_t>(
      std::stable_partition(probes.begin(), probes.end(),
                            [](const Probe* probe) { return probe->kind.has_value(); }) -
      probes.begin());
  if (known < 2) {
    return;
  }
  const auto place_of = [&](const Probe* probe) { return coordinates(probe->parameters, given); };
  std::vector<Coordinates> places(probes.size());
  std::ranges::transform(probes, places.begin(), place_of);
  const UnitCube cube(places);
  std::ranges::transform(places, places.begin(),
                         [&](const auto& place) { return cube.scaled(place); });

  const std::vector<Segment> segments = best_segments(
      differing_neighbours(std::span(probes).first(known), std::span(places).first(known)),
      candidates_per_point * budget + 100);
  const auto midpoint = [&](const Segment& segment) {
    return cube.between(place_of(probes[segment.first]), place_of(probes[segment.second]),
                        segment.middle);
  };
  for (const Segment& segment : segments) {
    places.push_back(cube.scaled(midpoint(segment)));
  }

  const PointTree tree(places);
  std::vector<bool> taken(probes.size(), true);
  taken.resize(places.size(), false);
  for (std::size_t i = 0; i < segments.size() && budget > 0; ++i) {
    const std::size_t place = probes.size() + i;
    if (!tree.any_within(places[place], clearance * segments[i].length,
                         [&](std::size_t other) -> bool { return taken[other]; })) {
      taken[place] = true;
      proposals.push_back({segments[i].priority, parameters_at(midpoint(segments[i]), given)});
      --budget;
    }
  }
}

}  // namespace

std::vector<point::Parameters> refine(std::span<const Probe> probes, std::size_t budget) {
  std::vector<Proposal> proposals;
  propose(probes, GivenAt::periastron, budget, proposals);
  propose(probes, GivenAt::infinity, budget, proposals);
  std::ranges::stable_sort(proposals, std::greater{}, &Proposal::priority);
  std::vector<point::Parameters> points(std::min(budget, proposals.size()));
  std::ranges::transform(std::span(proposals).first(points.size()), points.begin(),
                         &Proposal::parameters);
  return points;
}

}  // namespace pmsurvey::survey
