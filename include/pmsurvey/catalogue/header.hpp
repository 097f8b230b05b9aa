// What a catalogue says about itself. It never changes after the file is created.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "pmsurvey/point/parameters.hpp"

namespace pmsurvey::catalogue {

/// The newest format that this code reads, and the one that it writes.
inline constexpr std::uint64_t format_version = 1;

/// The version of this code, such as "0.1.0".
[[nodiscard]] std::string_view code_version();

/// The points index, index + count, index + 2 count, ... of a survey. The default is all of them.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  /// How many of a survey's points belong to the shard.
  [[nodiscard]] std::uint64_t size(std::uint64_t survey_size) const {
    return survey_size > index ? (survey_size - index - 1) / count + 1 : 0;
  }
  /// The index of the point in the shard's row at `position`.
  [[nodiscard]] std::uint64_t point_index(std::uint64_t position) const {
    return index + position * count;
  }

  friend bool operator==(const Shard&, const Shard&) = default;
};

struct Axis {
  std::string name;
  std::vector<double> values;

  friend bool operator==(const Axis&, const Axis&) = default;
};

/// A catalogue that was merged into this one.
struct Origin {
  std::string file;
  std::string name;
  std::string survey_text;
};

struct Header {
  std::string name;
  /// The survey file in UTF-8. After a merge of different surveys, that of the first.
  std::string survey_text;
  /// Of the code that created the file. Each row names the version that computed it.
  std::string code_version;
  point::Settings settings;
  /// The three axes of a grid, slowest first. Empty if the points are not a grid.
  std::vector<Axis> axes;
  /// The number of points in all shards together, and a checksum of their parameters.
  std::uint64_t survey_size = 0;
  std::uint64_t survey_checksum = 0;
  Shard shard;
  /// Empty unless the catalogue was merged.
  std::vector<Origin> origins;

  [[nodiscard]] std::uint64_t row_count() const { return shard.size(survey_size); }
  [[nodiscard]] bool holds(std::uint64_t point_index) const {
    return point_index < survey_size && point_index % shard.count == shard.index;
  }
};

/// The survey_checksum of some points and then one more. That of no points is 0.
[[nodiscard]] std::uint64_t extend_survey_checksum(std::uint64_t so_far,
                                                   const point::Parameters& next);

}  // namespace pmsurvey::catalogue
