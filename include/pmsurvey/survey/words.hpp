// Numbers and names as people type them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pmsurvey::survey {

/// A finite decimal number such as 0.5, +.5, 010, 1e3 or 1.0D-3, whatever the locale.
[[nodiscard]] std::optional<double> to_number(std::string_view text);

/// The same, but throws InputError, which names `subject` and the cause, such as a decimal comma.
[[nodiscard]] double parse_number(std::string_view text, std::string_view subject);

/// A whole number from `lowest` to `highest`, also when written as 1e3 or 10.0. Throws InputError.
[[nodiscard]] std::uint64_t parse_whole_number(std::string_view text, std::string_view subject,
                                               std::uint64_t lowest, std::uint64_t highest);

/// Without the spaces at both ends, no-break ones included.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// A name in lower case with underscores between its words: " Mass Ratio" gives "mass_ratio".
[[nodiscard]] std::string folded(std::string_view name);

/// The valid name that `word` is most likely a slip for, if any is close.
[[nodiscard]] std::optional<std::string_view> nearest(std::string_view word,
                                                      std::span<const std::string_view> valid);

/// "unknown key 'x'; did you mean 'y'? Valid: y, z", where `kind` is "key".
[[nodiscard]] std::string unknown_name(std::string_view kind, std::string_view word,
                                       std::span<const std::string_view> valid);

/// The place of `word` in `valid`, whatever its letter case and spaces. Throws InputError.
[[nodiscard]] std::size_t parse_choice(std::string_view word, std::string_view kind,
                                       std::span<const std::string_view> valid);

/// The trimmed pieces between any of the separators, empty ones included.
[[nodiscard]] std::vector<std::string_view> pieces(std::string_view text,
                                                   std::string_view separators);

[[nodiscard]] std::string joined(std::span<const std::string_view> words,
                                 std::string_view separator = ", ");

/// The text with U+FFFD for each byte that is not part of valid UTF-8.
[[nodiscard]] std::string valid_utf8(std::string_view text);

/// Text that is safe on a terminal: valid UTF-8, with control characters as escapes like \x1b.
[[nodiscard]] std::string printable(std::string_view text);

/// The user's text for a message: printable, in quotes, and cut short if it is long.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace pmsurvey::survey
