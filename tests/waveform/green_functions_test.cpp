// The integrals behind the force and the strain at order G^2, by direct quadrature, against the
// closed forms of docs/physics.md and against those printed by De Angelis. The signature is the
// paper's, (+---). Two of the delta functions are solved, and the third is smeared to a Gaussian.
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

#include "pmsurvey/numerics/collocation.hpp"
#include "support/validation.hpp"

namespace pmsurvey::waveform {
namespace {

using std::numbers::pi;

struct Event {
  double t, x, y, z;
};
Event operator-(const Event& a, const Event& b) {
  return {a.t - b.t, a.x - b.x, a.y - b.y, a.z - b.z};
}
Event operator*(double s, const Event& a) { return {s * a.t, s * a.x, s * a.y, s * a.z}; }
double operator*(const Event& a, const Event& b) {
  return a.t * b.t - a.x * b.x - a.y * b.y - a.z * b.z;
}

// delta(x^2) on the future cone.
double on_cone(const Event& x) {
  constexpr double width = 0.1;
  return x.t > 0 ? std::exp(-std::pow(x * x / width, 2)) / (width * std::sqrt(pi)) : 0;
}

// The integral over the directions of the null vectors (1, n).
double over_rays(const std::function<double(const Event&)>& function) {
  constexpr int count = 400;
  static const auto rule = numerics::gauss_legendre(count);
  double sum = 0;
  for (const auto& [c, weight] : rule) {
    const double s = std::sqrt(1 - c * c);
    for (int k = 0; k < 2 * count; ++k) {
      sum += weight * pi / count *
             function({1, s * std::cos(pi * k / count), s * std::sin(pi * k / count), c});
    }
  }
  return sum;
}

// int d^4y G(y - a) G(y - b) G(-y), with G(x) = -delta(x^2)/(2 pi). On y = -r (1, n) the measure is
// r dr dOmega/2, and the cone of a fixes r.
double convolution(const Event& a, const Event& b) {
  return -over_rays([&](const Event& ray) {
    const double r = -(a * a) / (2 * (ray * a));
    return r / (4 * std::abs(ray * a)) * on_cone(-r * ray - b);
  }) / std::pow(2 * pi, 3);
}

double printed_convolution(const Event& a, const Event& b) {
  return 1 / (32 * pi * pi * std::sqrt(std::pow(a * b, 2) - (a * a) * (b * b)));
}

// int d^4y delta+(y^2) delta+((y - b)^2) delta(u - t + z), for an observer far along z.
double far_zone(const Event& b, double u) {
  return over_rays([&](const Event& ray) {
    const double r = u / (1 - ray.z);
    return r / (2 * (1 - ray.z)) * on_cone(r * ray - b);
  });
}

TEST(GreenFunctions, TheConvolutionIsNegativeAndNeedsSpacelikeSources) {
  const Event a{-3, 0.3, -0.4, 0.2};
  const auto ratio = [&](const Event& b) { return convolution(a, b) / printed_convolution(a, b); };
  testing::validate("Convolution over the printed one: sources spacelike",
                    ratio({-3.4, -1.3, 0.9, 0.4}), -1, 1e-6);
  testing::validate("... sources timelike", ratio({-6, 0.1, 0.8, 0.3}), 0, 1e-6);
  testing::validate("... a source outside the past cone", ratio({-1, -1.6, 0.9, 0.2}), 0, 1e-6);
}

TEST(GreenFunctions, TheFarZoneWaitsForTheLaterSource) {
  // The sources are seen at u = 0 and u = 1. The paper gives pi/2 from their mean time on.
  const Event b{0, 1, 0, -1};
  testing::validate("Far-zone integral over the printed one: both sources seen",
                    far_zone(b, 1.5) / (pi / 2), 1, 1e-4);
  testing::validate("... after their mean time, before the later", far_zone(b, 0.75) / (pi / 2), 0,
                    1e-4);
  testing::validate("... sources timelike", far_zone({2, 1, 0, 0.5}, 3) / (pi / 3), 0, 1e-4);
}

TEST(GreenFunctions, TheFarZoneIsTheLimitOfTheConvolution) {
  constexpr double r = 1e6;
  const Event b{0, 1, 0, -1};
  const Event observer{r + 1.5, 0, 0, r};
  const double corrected = -printed_convolution(Event{} - observer, b - observer);
  testing::validate("Far limit of the corrected convolution over quadrature",
                    corrected * r / (-far_zone(b, 1.5) / (16 * pi * pi * pi)), 1, 1e-4);
}

}  // namespace
}  // namespace pmsurvey::waveform
