// How far a result can be trusted. docs/accuracy.md defines each measure.
#pragma once

#include "pmsurvey/dynamics/orbit.hpp"
#include "pmsurvey/point/result.hpp"

namespace pmsurvey::point {

/// Fills in truncation_error, trusted and, if it is not, the message, from the other observables.
void assess(Result& result, const dynamics::Orbit& orbit, const Settings& settings);

}  // namespace pmsurvey::point
