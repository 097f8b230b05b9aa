#include "pmsurvey/numerics/roots.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>

namespace pmsurvey::numerics {

double bracketed_root(const std::function<double(double)>& function, double low, double high,
                      double tolerance) {
  const double at_low = function(low);
  const double at_high = function(high);
  if ((at_low < 0) == (at_high < 0)) {
    return std::abs(at_low) < std::abs(at_high) ? low : high;
  }
  std::uintmax_t most_steps = 100;
  const auto [left, right] = boost::math::tools::toms748_solve(
      std::cref(function), low, high, at_low, at_high,
      [tolerance](double a, double b) { return b - a <= tolerance; }, most_steps);
  return (left + right) / 2;
}

}  // namespace pmsurvey::numerics
