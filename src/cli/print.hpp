// What the commands print alike. Results go to standard output, and all else to standard error.
#pragma once

#include <cstdint>
#include <exception>
#include <span>
#include <string>
#include <string_view>

#include "command.hpp"

namespace pmsurvey::cli {

/// Prints the error, and gives the exit status for its kind.
ExitStatus report_error(const std::exception& error);

void print_warning(std::string_view text);
void print_notes(std::span<const std::string> notes);

/// Such as "0.2 s", "5.0 min" or "3.1 days".
[[nodiscard]] std::string duration_text(double seconds);

/// Such as "12 kB" or "3.1 GB".
[[nodiscard]] std::string size_text(double bytes);

/// Such as "1 point" or "12 points".
[[nodiscard]] std::string count_text(std::uint64_t count, std::string_view noun);

}  // namespace pmsurvey::cli
