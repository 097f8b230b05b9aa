#include "pmsurvey/survey/words.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <charconv>
#include <cmath>
#include <numeric>
#include <vector>

#include "pmsurvey/survey/input_error.hpp"

namespace pmsurvey::survey {
namespace {

/// The no-break, thin, narrow no-break, zero-width and ideographic spaces, and the byte-order mark.
constexpr auto wide_spaces =
    std::to_array<std::string_view>({"\u00a0", "\u2009", "\u202f", "\u200b", "\u3000", "\ufeff"});

/// The minus sign and the en dash, which come with numbers that are pasted from a paper.
constexpr auto typeset_minuses = std::to_array<std::string_view>({"\u2212", "\u2013"});

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) {
    return std::nullopt;
  }
  return value;
}

/// The number of insertions, deletions, replacements and swaps of neighbours from `a` to `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// The advice for text that is not a number.
std::string_view number_advice(std::string_view text) {
  if (text.find(", ") != std::string_view::npos || text.find(';') != std::string_view::npos) {
    return ": write a list as in [0.5, 2], with brackets and no decimal comma";
  }
  std::string repaired(text);
  std::ranges::replace(repaired, ',', '.');
  if (to_number(repaired)) {
    return ": write a decimal point, not a decimal comma, and no thousands separator";
  }
  std::erase_if(repaired, [](char c) {
    return c == '.' || c == ' ' || c == '\'' || c == '_' || !is_ascii(c);
  });
  if (to_number(repaired)) {
    return ": write one number, with no thousands separator";
  }
  if (std::ranges::any_of(text, [](char c) { return !is_ascii(c); })) {
    return ": write it in plain ASCII, such as 0.25 or 1e-3";
  }
  return text.find_first_of("/*^%") == std::string_view::npos || text.starts_with('#')
             ? ""
             : ": write its decimal value, such as 0.25 or 1e-3";
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; !text.empty() && before != text.size();) {
    before = text.size();
    while (!text.empty() && is_space(text.front())) {
      text.remove_prefix(1);
    }
    while (!text.empty() && is_space(text.back())) {
      text.remove_suffix(1);
    }
    if (text.empty() || (is_ascii(text.front()) && is_ascii(text.back()))) {
      break;
    }
    for (const std::string_view space : wide_spaces) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    }
  }
  return text;
}

std::optional<double> to_number(std::string_view text) {
  if (const auto value = plain_number(text)) {
    return value;
  }
  constexpr std::size_t longest = 400;
  text = trimmed(text);
  if (text.size() > longest) {
    return std::nullopt;
  }
  std::string plain(text);
  for (const std::string_view minus : typeset_minuses) {
    for (auto at = plain.find(minus); at != std::string::npos; at = plain.find(minus)) {
      plain.replace(at, minus.size(), 1, '-');
    }
  }
  std::ranges::replace_if(
      plain, [](char c) { return c == 'd' || c == 'D'; }, 'e');
  const bool has_plus = plain.starts_with('+') && !plain.starts_with("+-");
  return plain_number(std::string_view(plain).substr(has_plus ? 1 : 0));
}

double parse_number(std::string_view text, std::string_view subject) {
  if (const auto value = to_number(text)) {
    return *value;
  }
  if (trimmed(text).empty()) {
    throw InputError(fmt::format("{} must be a number, but is empty", subject));
  }
  throw InputError(fmt::format("{} must be a finite number, but is {}{}", subject, excerpt(text),
                               number_advice(text)));
}

std::uint64_t parse_whole_number(std::string_view text, std::string_view subject,
                                 std::uint64_t lowest, std::uint64_t highest) {
  text = trimmed(text);
  std::uint64_t whole = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
  bool exact = error == std::errc{} && end == text.data() + text.size();
  if (!exact) {
    const double value = parse_number(text, subject);
    exact = value >= 0 && value < 0x1p53 && value == std::floor(value);
    whole = exact ? static_cast<std::uint64_t>(value) : 0;
  }
  if (!exact || whole < lowest || whole > highest) {
    throw InputError(fmt::format("{} must be a whole number from {} to {}, but is {}", subject,
                                 lowest, highest, excerpt(text)));
  }
  return whole;
}

std::string folded(std::string_view name) {
  std::string result;
  for (name = trimmed(name); !name.empty();) {
    std::size_t length = 1;
    char c = name.front();
    if (name.starts_with(wide_spaces.front())) {
      length = wide_spaces.front().size();
      c = ' ';
    }
    if (!is_space(c) && c != '-' && c != '_') {
      result += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    } else if (!result.ends_with('_')) {
      result += '_';
    }
    name.remove_prefix(length);
  }
  return result;
}

std::optional<std::string_view> nearest(std::string_view word,
                                        std::span<const std::string_view> valid) {
  constexpr std::size_t longest = 64;
  const std::string slip = folded(word.substr(0, longest));
  std::optional<std::string_view> best;
  std::size_t least = longest;
  for (const std::string_view name : valid) {
    const std::string candidate = folded(name);
    const std::size_t distance = edit_distance(slip, candidate);
    const bool shortened = slip.size() >= 3 && candidate.find(slip) != std::string::npos;
    if (distance < least && (shortened || distance <= (candidate.size() + 1) / 3)) {
      best = name;
      least = distance;
    }
  }
  return best;
}

std::string unknown_name(std::string_view kind, std::string_view word,
                         std::span<const std::string_view> valid) {
  const auto guess = nearest(word, valid);
  return fmt::format("unknown {} {}{} Valid: {}", kind, excerpt(word),
                     guess ? fmt::format("; did you mean '{}'?", *guess) : ".", joined(valid));
}

std::size_t parse_choice(std::string_view word, std::string_view kind,
                         std::span<const std::string_view> valid) {
  const auto letters = [](std::string_view name) {
    std::string result = folded(name);
    std::erase(result, '_');
    return result;
  };
  const auto match = std::ranges::find(valid, letters(word), letters);
  if (match == valid.end()) {
    throw InputError(unknown_name(kind, word, valid));
  }
  return static_cast<std::size_t>(match - valid.begin());
}

std::vector<std::string_view> pieces(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> result;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, begin), text.size());
    result.push_back(trimmed(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return result;
}

std::string joined(std::span<const std::string_view> words, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    text.append(i == 0 ? "" : separator).append(words[i]);
  }
  return text;
}

std::string valid_utf8(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string result;
  while (!text.empty()) {
    std::string_view::iterator next = text.begin();
    if (utf::is_valid_codepoint(utf::utf_traits<char>::decode(next, text.end()))) {
      result.append(text.begin(), next);
      text = {next, text.end()};
    } else {
      result += "\ufffd";
      text.remove_prefix(1);
    }
  }
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  for (const char c : valid_utf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_high_control = byte < 0xa0 && result.ends_with('\xc2');
    if (is_high_control) {
      result.pop_back();
    }
    if (byte < 0x20 || byte == 0x7f || is_high_control) {
      result += fmt::format("\\x{:02x}", byte);
    } else {
      result += c;
    }
  }
  return result;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  return fmt::format("'{}{}'", printable(text.substr(0, longest)),
                     text.size() > longest ? "..." : "");
}

}  // namespace pmsurvey::survey
