// What a survey computes, as canonical text: one `key: value` a line, with every default filled in
// and every number in its shortest exact form. The text is valid YAML.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "pmsurvey/point/parameters.hpp"
#include "pmsurvey/survey/points.hpp"

namespace pmsurvey::survey {

/// The keys are dynamics, waveform.order, waveform.l_max, stop.orbits, stop.min_separation,
/// tolerance, max_steps and store.
[[nodiscard]] std::string resolved_text(const point::Settings& settings);

/// The keys are grid.AXIS; or sample.AXIS, sample.count and sample.seed; or, for a list,
/// points.count and points.checksum.
[[nodiscard]] std::string resolved_text(const Points& points);

/// The settings in a resolved text, which may hold the lines of the points too. Throws InputError.
[[nodiscard]] point::Settings parse_resolved_settings(std::string_view text);

/// How two resolved texts differ, as in "tolerance was 1e-10 and is now 1e-12".
[[nodiscard]] std::vector<std::string> differences(std::string_view before, std::string_view now);

}  // namespace pmsurvey::survey
