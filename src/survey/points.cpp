#include "pmsurvey/survey/points.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "sobol.hpp"

namespace pmsurvey::survey {
namespace {

constexpr std::uint64_t longest_kept_axis = 1 << 16;

std::uint64_t point_count(const Points::Definition& definition) {
  if (const auto* grid = std::get_if<Points::Grid>(&definition)) {
    return grid->axes.at(0).size() * grid->axes.at(1).size() * grid->axes.at(2).size();
  }
  if (const auto* sample = std::get_if<Points::Sample>(&definition)) {
    return sample->count;
  }
  return std::get<Points::List>(definition).size();
}

Coordinates grid_point(const Points::Grid& grid, std::uint64_t index) {
  Coordinates values{};
  for (std::size_t axis = values.size(); axis-- > 0;) {
    values.at(axis) = grid.axes[axis].at(index % grid.axes[axis].size());
    index /= grid.axes[axis].size();
  }
  return values;
}

Coordinates sample_point(const Points::Sample& sample, std::uint64_t index) {
  const std::array<double, 3> fractions = sobol_point(index, sample.seed);
  Coordinates values{};
  // The first dimensions of the sequence are the most even, so fixed axes do not use one up.
  std::size_t dimension = 0;
  for (std::size_t axis = 0; axis < values.size(); ++axis) {
    const Interval& interval = sample.intervals.at(axis);
    values.at(axis) =
        interval.from == interval.to ? interval.from : interval.at(fractions.at(dimension++));
  }
  return values;
}

}  // namespace

GivenAt given_at(const point::Parameters& parameters) {
  return std::isnan(parameters.eccentricity) ? GivenAt::infinity : GivenAt::periastron;
}

Coordinates coordinates(const point::Parameters& parameters, GivenAt given) {
  if (given == GivenAt::periastron) {
    return {parameters.eccentricity, parameters.mass_ratio, parameters.velocity};
  }
  return {parameters.v_infinity, parameters.mass_ratio, parameters.impact_parameter};
}

point::Parameters parameters_at(const Coordinates& coordinates, GivenAt given) {
  const auto [first, mass_ratio, last] = coordinates;
  if (given == GivenAt::periastron) {
    // Adding 0 turns an eccentricity of -0 into 0.
    return {.eccentricity = first + 0.0, .mass_ratio = mass_ratio, .velocity = last};
  }
  return {.mass_ratio = mass_ratio, .v_infinity = first, .impact_parameter = last};
}

double Interval::at(long double fraction) const {
  // The extra digits keep powers of ten exact over many decades.
  const long double start = from;
  const long double value = spacing == Spacing::log
                                ? start * std::exp(fraction * std::log(to / start))
                                : (1 - fraction) * start + fraction * to;
  return std::clamp(static_cast<double>(value), std::min(from, to), std::max(from, to));
}

double Interval::rounded_at(long double fraction) const {
  double value = at(fraction);
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::scientific, 14).ptr;
  std::from_chars(text.data(), end, value);
  return std::clamp(value, std::min(from, to), std::max(from, to));
}

Axis::Axis(std::string_view name, std::vector<double> values)
    : name_(name), size_(values.size()), values_(std::move(values)) {}

Axis::Axis(std::string_view name, const Interval& interval, std::uint64_t count)
    : name_(name), size_(count), interval_(interval) {
  if (count <= longest_kept_axis) {
    values_ = values();
  }
}

double Axis::at(std::uint64_t index) const {
  if (!values_.empty() || index >= size_) {
    return values_.at(index);
  }
  if (index == 0 || index == size_ - 1) {
    return index == 0 ? interval_.from : interval_.to;
  }
  return interval_.rounded_at(static_cast<long double>(index) /
                              static_cast<long double>(size_ - 1));
}

std::vector<double> Axis::values() const {
  std::vector<double> all(size_);
  for (std::uint64_t index = 0; index < size_; ++index) {
    all[index] = at(index);
  }
  return all;
}

Points::Points(Definition definition)
    : definition_(std::make_shared<const Definition>(std::move(definition))),
      size_(point_count(*definition_)) {}

point::Parameters Points::at(std::uint64_t index) const {
  if (index >= size_) {
    throw std::out_of_range(fmt::format("no point {} in a survey of {}", index, size_));
  }
  if (const auto* grid = std::get_if<Grid>(definition_.get())) {
    return parameters_at(grid_point(*grid, index), grid->given);
  }
  if (const auto* sample = std::get_if<Sample>(definition_.get())) {
    return parameters_at(sample_point(*sample, index), sample->given);
  }
  return std::get<List>(*definition_)[index];
}

std::span<const Axis> Points::axes() const {
  const auto* grid = std::get_if<Grid>(definition_.get());
  return grid != nullptr ? std::span<const Axis>(grid->axes) : std::span<const Axis>{};
}

}  // namespace pmsurvey::survey
