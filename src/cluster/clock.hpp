// Time in seconds, for pacing and for limits.
#pragma once

#include <chrono>
#include <future>
#include <limits>

namespace pmsurvey::cluster {

inline constexpr double forever = std::numeric_limits<double>::infinity();

/// From an arbitrary start. It never runs backwards.
inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline bool is_ready(const std::future<void>& future) {
  return future.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

}  // namespace pmsurvey::cluster
