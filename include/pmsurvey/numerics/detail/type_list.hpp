// Tables of formulas, where each formula is a type with a `traits` member.
#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace pmsurvey::numerics {

template <class... Types>
struct TypeList {
  static constexpr std::array traits{Types::traits...};

  /// Entry<Type>::run for each type: a table of functions to choose from at run time.
  template <template <class> class Entry>
  static constexpr std::array functions{&Entry<Types>::run...};

  [[nodiscard]] static std::vector<std::string_view> names() { return {Types::traits.name...}; }
};

}  // namespace pmsurvey::numerics
