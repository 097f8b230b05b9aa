// Checking, compacting and merging catalogues. None of them needs MPI.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "pmsurvey/catalogue/lock.hpp"
#include "pmsurvey/catalogue/reader.hpp"

namespace pmsurvey::catalogue {

/// The indices, in rising order, of the points whose row or arrays fail their checksums.
[[nodiscard]] std::vector<std::uint64_t> damaged_points(const Reader& reader);

/// Replaces the catalogue by a copy without the space that no row points to.
void compact(const Lock& lock);

/// Writes the points of the catalogues at `paths` to the catalogue of `lock`, and returns their
/// number.
///
/// The shards of a survey rejoin under their own indices. Different surveys follow one another, in
/// the order of the paths. Throws std::invalid_argument if the physics differs, or if a shard is
/// missing or comes twice.
std::uint64_t merge(std::span<const std::filesystem::path> paths, const Lock& lock);

}  // namespace pmsurvey::catalogue
