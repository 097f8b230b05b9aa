// The signals that ask a job to end. Nothing that is stored depends on a handler having run.
#pragma once

#include <cstdint>

namespace pmsurvey::cluster {

/// By rising urgency.
enum class StopRequest : std::uint8_t {
  none,
  drain,  ///< SIGUSR1
  halt,   ///< SIGTERM or SIGINT. A second SIGINT kills the process.
};

/// From now on these signals only change stop_request().
void catch_stop_signals();

[[nodiscard]] StopRequest stop_request();

}  // namespace pmsurvey::cluster
