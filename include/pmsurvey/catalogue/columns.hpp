// The one table of a catalogue's columns, for the file, for queries and for exports.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <variant>

#include "pmsurvey/catalogue/row.hpp"

namespace pmsurvey::catalogue {

enum class ColumnType : std::uint8_t {
  real,
  integer,
  boolean,
  /// A number that stands for one of Column::labels.
  label,
  text,
};

struct Column {
  std::string_view name;
  ColumnType type;
  /// In bytes, within a Row.
  std::size_t offset;
  std::size_t size;
  /// Empty for a pure number.
  std::string_view unit;
  std::string_view meaning;
  std::span<const std::string_view> labels;
};

/// The columns that describe a point and its result, in the order in which to show them.
[[nodiscard]] std::span<const Column> columns();

/// The other columns of the file, which locate and check a point's arrays.
[[nodiscard]] std::span<const Column> storage_columns();

/// The one of columns() with this name, or nullptr.
[[nodiscard]] const Column* find_column(std::string_view name);

/// A real is NaN where it does not apply, a boolean is 0 or 1, and a label is its name.
using Value = std::variant<double, std::int64_t, std::string_view>;

/// Text in the result points into `row`.
[[nodiscard]] Value value(const Row& row, const Column& column);

}  // namespace pmsurvey::catalogue
