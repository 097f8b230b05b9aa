#include "pmsurvey/catalogue/row.hpp"

#include <xxhash.h>

#include <bit>
#include <cstring>
#include <type_traits>

#include "pmsurvey/waveform/extract.hpp"

namespace pmsurvey::catalogue {

// A Row is its own image in the file, so these facts are the format. A new observable does not go
// into point::Observables' place here, but into the reserved bytes of a new format version.
static_assert(std::endian::native == std::endian::little);
static_assert(std::is_trivially_copyable_v<Row> && std::is_standard_layout_v<Row>);
static_assert(sizeof(Row) == row_size && sizeof(Arrays) == 48);
static_assert(offsetof(Row, wall_time) == 184 && offsetof(Row, message) == 264);
static_assert(offsetof(Row, checksum) == row_size - sizeof(Row::checksum));

namespace {

// Far above any real array, and low enough that no length or offset overflows.
constexpr std::uint64_t largest_count = std::uint64_t{1} << 40U;
constexpr std::uint64_t largest_offset = std::uint64_t{1} << 56U;

bool is_possible(const Arrays& arrays) {
  const bool modes = arrays.sample_count == 0 || (arrays.l_max >= waveform::smallest_l_max &&
                                                  arrays.l_max <= waveform::largest_l_max);
  const bool worldlines = arrays.panel_count == 0 ||
                          (arrays.terms > 0 && (arrays.dimension == 2 || arrays.dimension == 3));
  return modes && worldlines && arrays.sample_count <= largest_count &&
         arrays.panel_count <= largest_count && arrays.offset <= largest_offset;
}

}  // namespace

std::uint64_t Arrays::modes_length() const {
  return sample_count == 0 ? 0 : sample_count * (1 + 2 * waveform::Modes::count(l_max, planar));
}

std::uint64_t Arrays::worldlines_length() const {
  return panel_count == 0 ? 0 : 2 + (panel_count + 1) + panel_count * 2 * dimension * terms;
}

point::Parameters Row::given() const {
  return survey::parameters_at(survey::coordinates(parameters, given_at), given_at);
}

point::Settings Row::settings(point::Settings of_catalogue) const {
  of_catalogue.tolerance = tolerance;
  of_catalogue.max_steps = max_steps;
  return of_catalogue;
}

Row Row::without_result() const {
  Row row = pending_row(point_index, given(), settings({}));
  row.origin = origin;
  row.origin_index = origin_index;
  row.attempts = attempts;
  return row;
}

Row pending_row(std::uint64_t point_index, const point::Parameters& parameters,
                const point::Settings& settings) {
  Row row;
  row.point_index = point_index;
  row.origin_index = point_index;
  row.parameters = parameters;
  row.given_at = survey::given_at(parameters);
  row.tolerance = settings.tolerance;
  row.max_steps = settings.max_steps;
  return row;
}

std::uint64_t checksum(std::span<const std::byte> bytes) {
  return XXH3_64bits(bytes.data(), bytes.size());
}

RowBytes encode(const Row& row) {
  auto bytes = std::bit_cast<RowBytes>(row);
  const std::uint64_t sum = checksum(std::span(bytes).first<offsetof(Row, checksum)>());
  std::memcpy(&bytes[offsetof(Row, checksum)], &sum, sizeof sum);
  return bytes;
}

std::optional<Row> decode(std::span<const std::byte, row_size> bytes) {
  const auto is_below = [&](std::size_t offset, std::size_t limit) {
    return std::to_integer<std::size_t>(bytes[offset]) < limit;
  };
  if (!is_below(offsetof(Row, status), point::status_names.size()) ||
      !is_below(offsetof(Row, outcome), point::outcome_names.size()) ||
      !is_below(offsetof(Row, given_at), survey::given_at_names.size()) ||
      !is_below(offsetof(Row, trusted), 2) || !is_below(offsetof(Row, arrays.planar), 2)) {
    return std::nullopt;
  }
  Row row;
  std::memcpy(&row, bytes.data(), row_size);
  if (row.checksum != checksum(bytes.first<offsetof(Row, checksum)>()) ||
      !is_possible(row.arrays)) {
    return std::nullopt;
  }
  return row;
}

}  // namespace pmsurvey::catalogue
