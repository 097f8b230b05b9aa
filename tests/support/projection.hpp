// A mode of a function on the sphere, by plain sums.
#pragma once

#include <complex>
#include <functional>
#include <numbers>

#include "pmsurvey/numerics/collocation.hpp"
#include "pmsurvey/waveform/modes.hpp"

namespace pmsurvey::testing {

inline std::complex<double> project(
    int l, int m, const std::function<std::complex<double>(double, double)>& function,
    int order = 12) {
  const double step = std::numbers::pi / order;
  std::complex<double> sum;
  for (const auto& [c, weight] : numerics::gauss_legendre(order)) {
    const double theta = std::acos(c);
    for (int k = 0; k < 2 * order; ++k) {
      sum += std::polar(weight * step, -m * k * step) * waveform::spin_harmonic(l, m, theta) *
             function(theta, k * step);
    }
  }
  return sum;
}

}  // namespace pmsurvey::testing
