// pmsurvey compact: reclaims the space of replaced results.
#include <fmt/core.h>

#include <memory>

#include "command.hpp"
#include "pmsurvey/catalogue/maintenance.hpp"
#include "print.hpp"

namespace pmsurvey::cli {
namespace {

ExitStatus compact_file(const std::filesystem::path& file) {
  const auto size = [&] {
    return size_text(
        static_cast<double>(catalogue::File(file, catalogue::File::Mode::read).size()));
  };
  const std::string before = size();
  catalogue::compact(catalogue::Lock::acquire(file));
  fmt::print("{}: {} before, {} now\n", file.string(), before, size());
  return ExitStatus::done;
}

}  // namespace

Command compact_command() {
  const auto file = std::make_shared<std::filesystem::path>();
  return {.name = "compact",
          .summary = "Reclaim a catalogue's unused space",
          .details =
              "It writes a copy beside the catalogue, so it needs room for one, and then "
              "replaces the catalogue. The result can be resumed and rerun.",
          .flags = {{.names = "FILE.h5",
                     .value = file.get(),
                     .help = "The catalogue",
                     .required = true}},
          .run = [file] { return compact_file(*file); }};
}

}  // namespace pmsurvey::cli
