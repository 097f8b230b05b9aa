// Roots of functions of one variable.
#pragma once

#include <cmath>
#include <functional>
#include <optional>

namespace pmsurvey::numerics {

/// A root, to within `tolerance`, of a function that changes sign between `low` and `high`. If
/// rounding hides the change, the end at which the function is smaller.
[[nodiscard]] double bracketed_root(const std::function<double(double)>& function, double low,
                                    double high, double tolerance);

/// A root near `guess` by the secant method, which begins with an estimate of the slope and stops
/// at a step below `tolerance`. Nothing if it does not converge.
template <class T, class Function>
[[nodiscard]] std::optional<T> secant_root(const Function& function, T guess, T slope,
                                           T tolerance) {
  constexpr int most_steps = 30;
  T value = function(guess);
  for (int i = 0; i < most_steps && std::isfinite(value / slope); ++i) {
    const T step = -value / slope;
    guess += step;
    if (std::abs(step) <= tolerance) {
      return guess;
    }
    const T next = function(guess);
    slope = (next - value) / step;
    value = next;
  }
  return std::nullopt;
}

}  // namespace pmsurvey::numerics
