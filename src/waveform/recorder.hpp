// Keeps the modes through l_max as series on their panels, finds their peak, and at the end lays
// them on a grid that a cubic spline can follow.
#pragma once

#include <deque>

#include "pmsurvey/waveform/modes.hpp"
#include "sphere.hpp"

namespace pmsurvey::waveform {

class Recorder {
 public:
  /// If not `keep`, it finds only the peak.
  Recorder(const Sphere& sphere, int l_max, bool keep);

  void record(const ModePanel& panel);

  /// The largest |h_22|.
  [[nodiscard]] double peak() const { return peak_; }

  /// The modes from the first panel to the time `end`. It frees the panels as it goes.
  [[nodiscard]] Modes modes(double end) &&;

 private:
  void seek_peak(const ModePanel& series);
  [[nodiscard]] std::vector<double> sample_times(double end) const;

  const Sphere* sphere_;
  int l_max_;
  bool keep_;
  std::size_t components_;
  double peak_ = 0;
  /// The largest value of any component.
  double largest_ = 0;
  /// Legendre coefficients in place of values.
  std::deque<ModePanel> panels_;
};

}  // namespace pmsurvey::waveform
