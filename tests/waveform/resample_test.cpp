#include "pmsurvey/waveform/resample.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <stdexcept>
#include <vector>

#include "pmsurvey/waveform/spline.hpp"

namespace pmsurvey::waveform {
namespace {

using Signal = std::function<std::complex<double>(double)>;

std::vector<std::complex<double>> signal_at(const std::vector<double>& times,
                                            const Signal& signal) {
  std::vector<std::complex<double>> values(times.size());
  std::ranges::transform(times, values.begin(), signal);
  return values;
}

/// Planar modes with h22 alone, at the times sinh(x) for even steps of x.
Modes lone_h22(double from, double to, int samples, const Signal& signal) {
  std::vector<double> times;
  for (int i = 0; i <= samples; ++i) {
    times.push_back(std::sinh(std::lerp(std::asinh(from), std::asinh(to), 1.0 * i / samples)));
  }
  std::vector<std::complex<double>> values(2 * times.size());
  std::ranges::copy(signal_at(times, signal), std::back_inserter(values));
  return {2, true, times, values};
}

Modes steady_tone() {
  return lone_h22(0, 100, 2000, [](double u) { return std::polar(1.0, -0.5 * u); });
}

TEST(CubicSpline, NotAKnotRestoresACubicOnAnUnevenGrid) {
  const std::vector<double> times{-3, -2.9, 0, 0.5, 7, 8};
  const Signal cubic = [](double t) { return std::complex(t * t * t - 2 * t, 1 + t * t); };
  const CubicSpline spline(times, signal_at(times, cubic));
  for (const double t : {-3.0, -2.95, -1.0, 0.3, 4.0, 7.7, 8.0}) {
    EXPECT_LT(std::abs(spline(t) - cubic(t)), 1e-11) << t;
  }
}

TEST(CubicSpline, NaturalEndsMatchTheSolutionByHand) {
  // Through 0, 1, 1, 0 at unit steps the inner second derivatives are -6/5.
  const std::vector<double> times{0, 1, 2, 3};
  const CubicSpline spline(times, {0, 1, 1, 0}, CubicSpline::Ends::natural);
  EXPECT_NEAR(spline(0.5).real(), 0.575, 1e-15);
  EXPECT_NEAR(spline(1.5).real(), 1.15, 1e-15);
  EXPECT_NEAR(spline(2.5).real(), 0.575, 1e-15);
}

TEST(CubicSpline, RefusesRepeatedTimes) {
  EXPECT_THROW(CubicSpline(std::vector<double>{0, 1, 1, 2}, {0, 1, 1, 0}), std::invalid_argument);
}

TEST(Resample, FaceOnStrainInPhysicalUnits) {
  // 20 Msun is 9.850981895e-5 s, and G 20 Msun/(c^2 100 Mpc) is 9.570831e-21.
  const EvenSeries strain =
      resample_strain(steady_tone(), {.inclination = 0, .phase = 0.3, .distance = 100},
                      {.total_mass = 20, .sample_rate = 16384, .start = {}, .end = {}});
  ASSERT_EQ(strain.times.size(), 162U);
  EXPECT_EQ(strain.warning, "");
  const double amplitude = 9.570831e-21 * std::sqrt(5 / (4 * std::numbers::pi));
  for (std::size_t i = 0; i < strain.times.size(); ++i) {
    EXPECT_EQ(strain.times[i], static_cast<double>(i) / 16384);
    const double angle = std::numbers::pi - 0.6 - 0.5 * strain.times[i] / 9.850981895e-5;
    EXPECT_LT(std::abs(strain.values[i] / amplitude - std::polar(1.0, angle)), 1e-5);
  }
}

TEST(Resample, DefaultRateResolvesTheWaveAndALowRateWarns) {
  // 32 samples a cycle at 0.5/(2 pi) cycles per M are 2.5 per M.
  Sampling sampling;
  EXPECT_EQ(resample_modes(steady_tone(), sampling).sample_rate, 4);
  sampling.sample_rate = 0.1;
  EXPECT_NE(resample_modes(steady_tone(), sampling).warning.find("aliases"), std::string::npos);
}

TEST(Resample, DefaultWindowHoldsTheBurstOfAFlyBy) {
  // For h = atan(u) the energy beyond u is the fraction 2/(3 pi u^3), which is 1e-6 at u = 59.6.
  const Window burst =
      default_window(lone_h22(-1e6, 1e6, 4000, [](double u) { return std::atan(u); }));
  EXPECT_NEAR(burst.start, -59.6, 0.6);
  EXPECT_NEAR(burst.end, 59.6, 0.6);
}

TEST(Resample, RefusesWhatCannotBeMeant) {
  const auto refused = [](const Observer& observer, const Sampling& sampling) {
    EXPECT_THROW((void)resample_strain(steady_tone(), observer, sampling), std::invalid_argument);
  };
  refused({}, {.total_mass = {}, .sample_rate = 1e12, .start = {}, .end = {}});
  refused({}, {.total_mass = {}, .sample_rate = {}, .start = -1, .end = {}});
  refused({}, {.total_mass = {}, .sample_rate = {}, .start = 50, .end = 40});
  refused({}, {.total_mass = -1, .sample_rate = {}, .start = {}, .end = {}});
  refused({.inclination = 60, .phase = 0, .distance = {}}, {});
  refused({.inclination = 0, .phase = 0, .distance = 100}, {});
}

}  // namespace
}  // namespace pmsurvey::waveform
