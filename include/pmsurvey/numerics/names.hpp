// Looking up an entry of a table by its name.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace pmsurvey::numerics {

/// The place of `name` in `names`. Throws std::invalid_argument, saying what `kind` of thing was
/// asked for and listing the valid names, if it is not there.
[[nodiscard]] std::size_t index_of_name(std::string_view kind, std::string_view name,
                                        const std::vector<std::string_view>& names);

}  // namespace pmsurvey::numerics
