#include "pmsurvey/catalogue/header.hpp"

#include <bit>

#include "pmsurvey/catalogue/row.hpp"

namespace pmsurvey::catalogue {

std::string_view code_version() { return PMSURVEY_VERSION; }

std::uint64_t extend_survey_checksum(std::uint64_t so_far, const point::Parameters& next) {
  const survey::GivenAt given = survey::given_at(next);
  const auto bits = std::bit_cast<std::array<std::uint64_t, 3>>(survey::coordinates(next, given));
  const std::array words{so_far, static_cast<std::uint64_t>(given), bits[0], bits[1], bits[2]};
  return checksum(std::as_bytes(std::span(words)));
}

}  // namespace pmsurvey::catalogue
