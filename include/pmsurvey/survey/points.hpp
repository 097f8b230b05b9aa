// The points of a survey: a grid, a Sobol sample or a list.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "pmsurvey/point/parameters.hpp"

namespace pmsurvey::survey {

/// Which pair of parameters, beside the mass ratio, defines a point. Catalogues store the numbers.
enum class GivenAt : std::uint8_t {
  periastron = 0,  ///< eccentricity and velocity
  infinity = 1,    ///< v_infinity and impact_parameter
};

/// The name of the column that holds a GivenAt, and the names of its values.
inline constexpr std::string_view given_at_column = "given_at";
inline constexpr std::array<std::string_view, 2> given_at_names{"periastron", "infinity"};

/// A point as three numbers, in the order of axis_names().
using Coordinates = std::array<double, 3>;

/// The slowest axis first.
[[nodiscard]] constexpr std::array<std::string_view, 3> axis_names(GivenAt given) {
  if (given == GivenAt::periastron) {
    return {"eccentricity", "mass_ratio", "velocity"};
  }
  return {"v_infinity", "mass_ratio", "impact_parameter"};
}

/// The pair that a point holds; `periastron` if it holds both.
[[nodiscard]] GivenAt given_at(const point::Parameters& parameters);

[[nodiscard]] Coordinates coordinates(const point::Parameters& parameters, GivenAt given);

/// The point with NaN for the other pair, as point::simulate() takes it.
[[nodiscard]] point::Parameters parameters_at(const Coordinates& coordinates, GivenAt given);

enum class Spacing : std::uint8_t { linear, log };

struct Interval {
  double from = 0;
  double to = 0;
  Spacing spacing = Spacing::linear;

  /// The value at `fraction` (0 to 1) of the way.
  [[nodiscard]] double at(long double fraction) const;
  /// The same to 15 digits, so that three quarters of 0.8 is the 0.6 that a user would type.
  [[nodiscard]] double rounded_at(long double fraction) const;
};

/// The values along one axis of a grid.
class Axis {
 public:
  Axis(std::string_view name, std::vector<double> values);
  /// `count` values, both ends included.
  Axis(std::string_view name, const Interval& interval, std::uint64_t count);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] double at(std::uint64_t index) const;
  [[nodiscard]] std::vector<double> values() const;

 private:
  std::string name_;
  std::uint64_t size_;
  Interval interval_;
  /// Empty for a range so long that its values are better computed than kept.
  std::vector<double> values_;
};

/// The points in the order of `point_index`. Only a list takes memory for each point. Copies are
/// cheap, and every member is safe to call from several threads.
class Points {
 public:
  /// Every combination, with the last axis varying fastest.
  struct Grid {
    GivenAt given;
    std::vector<Axis> axes;
  };
  /// The first `count` points of a scrambled Sobol sequence.
  struct Sample {
    GivenAt given;
    std::array<Interval, 3> intervals;
    std::uint64_t count;
    std::uint64_t seed;
  };
  using List = std::vector<point::Parameters>;
  using Definition = std::variant<List, Grid, Sample>;

  /// No points.
  Points() : Points(List{}) {}
  explicit Points(Definition definition);

  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Throws std::out_of_range from size() on.
  [[nodiscard]] point::Parameters at(std::uint64_t index) const;

  /// The three axes of a grid, the slowest first; none for a sample or a list.
  [[nodiscard]] std::span<const Axis> axes() const;

 private:
  std::shared_ptr<const Definition> definition_;
  std::uint64_t size_;
};

}  // namespace pmsurvey::survey
