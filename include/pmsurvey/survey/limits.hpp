// The most that the readers accept. docs/survey-file.md lists these.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pmsurvey::survey::limits {

inline constexpr std::size_t survey_bytes = std::size_t{1} << 20;
inline constexpr std::size_t survey_depth = 16;
/// Keys, values, lists and maps, with every alias counted as what it stands for.
inline constexpr std::size_t survey_nodes = 100'000;

/// Of a grid or a sample.
inline constexpr std::uint64_t points = 1'000'000'000;
inline constexpr std::uint64_t listed_points = 10'000'000;
/// That one round of refinement adds.
inline constexpr std::uint64_t refined_points = 1'000'000;
inline constexpr std::uint64_t worldline_samples = 10'000'000;

inline constexpr std::uint64_t table_bytes = std::uint64_t{8} << 30;
inline constexpr std::size_t row_bytes = std::size_t{1} << 20;
/// Rows of titles and notes above a table's header.
inline constexpr std::size_t title_rows = 100;

}  // namespace pmsurvey::survey::limits
