// The catalogue of a survey: a new one, or the one that an earlier job began.
#pragma once

#include "pmsurvey/catalogue/header.hpp"
#include "pmsurvey/catalogue/lock.hpp"
#include "pmsurvey/survey/survey.hpp"

namespace pmsurvey::catalogue {

/// Creates the catalogue with every point pending, and returns true, if there is no file yet.
///
/// Otherwise it changes nothing. It throws std::invalid_argument, naming the differences, if the
/// file is the catalogue of other points or settings, and StorageError if it is no catalogue.
bool prepare(const Lock& lock, const survey::Survey& survey, const Shard& shard = {});

}  // namespace pmsurvey::catalogue
