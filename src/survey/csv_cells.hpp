// Splitting one row of a CSV file into cells.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace pmsurvey::survey {

/// The separator that stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

enum class Quoting : std::uint8_t { closed, open, misplaced };

/// Sets `cells` to trimmed views into `row`, without their quotes (RFC 4180). A doubled quote in a
/// cell stays doubled. Quoting::open means that the last cell goes on in the next line.
Quoting split_cells(std::string_view row, char separator, std::vector<std::string_view>& cells);

/// The place of the quote that ends a cell, in text that begins inside it; npos if there is none.
[[nodiscard]] std::size_t closing_quote(std::string_view text);

}  // namespace pmsurvey::survey
