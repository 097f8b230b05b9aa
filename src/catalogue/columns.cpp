#include "pmsurvey/catalogue/columns.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>
#include <vector>

namespace pmsurvey::catalogue {
namespace {

constexpr Row model_row;

template <class Member>
constexpr ColumnType column_type() {
  if constexpr (std::is_floating_point_v<Member>) {
    return ColumnType::real;
  } else if constexpr (std::is_same_v<Member, bool>) {
    return ColumnType::boolean;
  } else if constexpr (std::is_integral_v<Member>) {
    return ColumnType::integer;
  } else if constexpr (std::is_enum_v<Member>) {
    return ColumnType::label;
  } else {
    return ColumnType::text;
  }
}

/// The column of a member of `model_row`, which gives it its type and place.
template <class Member>
Column column_of(const Member& member, std::string_view name, std::string_view unit,
                 std::string_view meaning, std::span<const std::string_view> labels = {}) {
  const auto offset =
      std::as_bytes(std::span(&member, 1)).data() - std::as_bytes(std::span(&model_row, 1)).data();
  return {
      name,  column_type<Member>(), static_cast<std::size_t>(offset), sizeof member, unit, meaning,
      labels};
}

std::vector<Column> make_columns() {
  const Row& row = model_row;
  const point::Parameters& parameters = row.parameters;
  std::vector<Column> table{
      column_of(row.point_index, "point_index", "", "place in the survey, from 0"),
      column_of(parameters.eccentricity, "eccentricity", "", "eccentricity"),
      column_of(parameters.mass_ratio, "mass_ratio", "", "m1/m2"),
      column_of(parameters.velocity, "velocity", "c", "Newtonian speed at periastron"),
      column_of(parameters.v_infinity, "v_infinity", "c", "relative speed at infinity"),
      column_of(parameters.impact_parameter, "impact_parameter", "M", "J/p in the incoming state"),
      column_of(row.status, "status", "", "state of the computation", point::status_names),
      column_of(row.outcome, "outcome", "", "fate of the binary", point::outcome_names)};
  for (const point::ObservableColumn& observable : point::observable_columns) {
    table.push_back(column_of(row.observables.*observable.member, observable.name, observable.unit,
                              observable.meaning));
  }
  table.insert(
      table.end(),
      {column_of(row.trusted, "trusted", "", "whether the model holds here"),
       column_of(row.message, "message", "", "why the point failed, was skipped or is not trusted"),
       column_of(row.attempts, "attempts", "", "times computed, or cut short by a dying process"),
       column_of(row.wall_time, "wall_time", "s", "time that the result took"),
       column_of(row.finished_at, "finished_at", "s", "when it was computed, since 1970 (UTC)"),
       column_of(row.tolerance, "tolerance", "", "tolerance of this point"),
       column_of(row.max_steps, "max_steps", "", "step budget of this point"),
       column_of(row.instruction_set, "instruction_set", "", "instruction set that computed it"),
       column_of(row.code_version, "code_version", "", "version of pmsurvey that computed it"),
       column_of(row.given_at, survey::given_at_column, "",
                 "the pair of parameters that the survey gave", survey::given_at_names),
       column_of(row.origin, "origin", "", "the catalogue that it was merged from, or 0"),
       column_of(row.origin_index, "origin_index", "", "its point_index there")});
  return table;
}

std::vector<Column> make_storage_columns() {
  const Arrays& arrays = model_row.arrays;
  return {column_of(arrays.segment, "segment", "", "dataset of /pool that holds the arrays"),
          column_of(arrays.offset, "offset", "", "their first element in it"),
          column_of(arrays.sample_count, "sample_count", "", "times at which the modes are given"),
          column_of(arrays.l_max, "l_max", "", "largest l of the modes"),
          column_of(arrays.planar, "planar", "", "whether only m >= 0 is stored"),
          column_of(arrays.modes_checksum, "modes_checksum", "", "of the times and the modes"),
          column_of(arrays.panel_count, "panel_count", "", "panels of the worldlines"),
          column_of(arrays.dimension, "dimension", "", "coordinates of a body"),
          column_of(arrays.terms, "terms", "", "coefficients of a coordinate on a panel"),
          column_of(arrays.worldlines_checksum, "worldlines_checksum", "",
                    "of the masses, edges and coefficients"),
          column_of(model_row.reserved, "reserved", "", "zero"),
          column_of(model_row.checksum, "checksum", "", "of the row's other bytes")};
}

}  // namespace

std::span<const Column> columns() {
  static const std::vector<Column> table = make_columns();
  return table;
}

std::span<const Column> storage_columns() {
  static const std::vector<Column> table = make_storage_columns();
  return table;
}

const Column* find_column(std::string_view name) {
  const auto table = columns();
  const auto found = std::ranges::find(table, name, &Column::name);
  return found == table.end() ? nullptr : &*found;
}

Value value(const Row& row, const Column& column) {
  const std::string_view all(reinterpret_cast<const char*>(&row), sizeof row);
  const std::string_view bytes = all.substr(column.offset, column.size);
  if (column.type == ColumnType::text) {
    return bytes.substr(0, bytes.find('\0'));
  }
  if (column.type == ColumnType::real) {
    double real = 0;
    std::memcpy(&real, bytes.data(), sizeof real);
    return real;
  }
  std::int64_t integer = 0;  // little-endian, so a narrower one fills the low bytes
  std::memcpy(&integer, bytes.data(), bytes.size());
  if (column.type == ColumnType::label) {
    return column.labels[static_cast<std::size_t>(integer)];
  }
  return integer;
}

}  // namespace pmsurvey::catalogue
