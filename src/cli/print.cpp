#include "print.hpp"

#include <fmt/core.h>

#include <array>
#include <cstdio>
#include <new>
#include <stdexcept>

namespace pmsurvey::cli {
namespace {

struct Unit {
  std::string_view name;
  double size;
};

/// The amount in the largest unit of which it has at least `least`, to two digits or so.
std::string in_best_unit(double amount, std::span<const Unit> units, double least) {
  Unit best = units.front();
  for (const Unit& unit : units) {
    if (amount >= least * unit.size) {
      best = unit;
    }
  }
  const double value = amount / best.size;
  return fmt::format("{:.{}f} {}", value, value > 0 && value < 9.95 ? 1 : 0, best.name);
}

/// Unlike fmt::print it cannot throw, which matters when an error is being reported.
void print_to_stderr(const char* label, std::string_view text) {
  static_cast<void>(std::fflush(stdout));
  static_cast<void>(
      std::fprintf(stderr, "%s: %.*s\n", label, static_cast<int>(text.size()), text.data()));
}

}  // namespace

ExitStatus report_error(const std::exception& error) {
  const bool out_of_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  print_to_stderr("error", out_of_memory ? "out of memory" : error.what());
  return dynamic_cast<const std::invalid_argument*>(&error) != nullptr ? ExitStatus::bad_input
                                                                       : ExitStatus::system_error;
}

void print_warning(std::string_view text) { print_to_stderr("warning", text); }

void print_notes(std::span<const std::string> notes) {
  for (const std::string& note : notes) {
    print_to_stderr("note", note);
  }
}

std::string duration_text(double seconds) {
  constexpr auto units = std::to_array<Unit>(
      {{"ms", 1e-3}, {"s", 1}, {"min", 60}, {"h", 3600}, {"days", 86400}, {"years", 31557600}});
  return in_best_unit(seconds, units, 1.5);
}

std::string size_text(double bytes) {
  constexpr auto units =
      std::to_array<Unit>({{"kB", 1e3}, {"MB", 1e6}, {"GB", 1e9}, {"TB", 1e12}, {"PB", 1e15}});
  return in_best_unit(bytes, units, 1);
}

std::string count_text(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace pmsurvey::cli
