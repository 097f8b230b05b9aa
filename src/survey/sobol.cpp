#include "sobol.hpp"

#include <bit>
#include <boost/random/sobol.hpp>

namespace pmsurvey::survey {
namespace {

using SobolDigits = std::array<std::uint32_t, 3>;

/// The direction numbers, read off Boost's generator: number k is the point whose Gray code is
/// 2^k, at index 2^(k+1) - 1. Boost leaves out the point at index 0.
std::array<SobolDigits, 32> direction_numbers() {
  std::array<SobolDigits, 32> directions{};
  boost::random::sobol generator(3);
  for (std::size_t k = 0; k < directions.size(); ++k) {
    generator.seed((std::uint64_t{2} << k) - 2);
    for (std::uint32_t& number : directions.at(k)) {
      number = static_cast<std::uint32_t>(generator() >> 32);
    }
  }
  return directions;
}

/// The high half of the next output of SplitMix64 (Steele, Lea and Flood, OOPSLA 2014).
std::uint32_t next_shift(std::uint64_t& state) {
  std::uint64_t z = state += 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return static_cast<std::uint32_t>((z ^ (z >> 31)) >> 32);
}

}  // namespace

std::array<double, 3> sobol_point(std::uint64_t index, std::uint64_t seed) {
  static const auto directions = direction_numbers();
  std::array<double, 3> point{};
  for (std::size_t dimension = 0; dimension < point.size(); ++dimension) {
    std::uint32_t bits = next_shift(seed);
    for (std::uint64_t gray = index ^ (index >> 1); gray != 0; gray &= gray - 1) {
      bits ^= directions.at(static_cast<std::size_t>(std::countr_zero(gray))).at(dimension);
    }
    point.at(dimension) = (bits + 0.5) * 0x1p-32;
  }
  return point;
}

}  // namespace pmsurvey::survey
