// Telling UTF-8 from other bytes.
#pragma once

#include <boost/locale/utf.hpp>
#include <cstddef>
#include <string_view>

namespace pmsurvey::survey {

/// The length in bytes of the first character, or 0 if the text does not begin with valid UTF-8.
inline std::size_t utf8_length(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string_view::iterator next = text.begin();
  const utf::code_point character = utf::utf_traits<char>::decode(next, text.end());
  return character == utf::illegal || character == utf::incomplete
             ? 0
             : static_cast<std::size_t>(next - text.begin());
}

}  // namespace pmsurvey::survey
