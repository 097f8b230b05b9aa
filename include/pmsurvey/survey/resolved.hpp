// A survey's settings as canonical text.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "pmsurvey/point/parameters.hpp"

namespace pmsurvey::survey {

/// What the key `store` may list.
inline constexpr std::array<std::string_view, 2> store_names{"modes", "trajectory"};

/// The keys of a survey file that give exactly these settings, one to a line, with every default
/// filled in and every number in its shortest exact form.
[[nodiscard]] std::string resolved_text(const point::Settings& settings);

/// How two results of resolved_text() differ, as in "tolerance was 1e-10 and is now 1e-12".
[[nodiscard]] std::vector<std::string> differences(std::string_view before, std::string_view now);

/// The differences that make results incomparable: all but those in the numerical settings.
[[nodiscard]] std::vector<std::string> physics_differences(const point::Settings& before,
                                                           point::Settings now);

}  // namespace pmsurvey::survey
