#include <cerrno>
#include <cstdio>
#include <exception>
#include <span>
#include <system_error>
#include <vector>

#include "command.hpp"
#include "commands.hpp"
#include "print.hpp"

int main(int argc, char** argv) {
  namespace cli = pmsurvey::cli;
  try {
    const auto arguments = std::span(argv, static_cast<std::size_t>(argc)).subspan(1);
    const std::vector<cli::Command> commands = cli::all_commands();
    const cli::Command* command =
        cli::parse_command_line(commands, {arguments.begin(), arguments.end()});
    const cli::ExitStatus status = command != nullptr ? command->run() : cli::ExitStatus::done;
    if (std::fflush(stdout) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    }
    return static_cast<int>(status);
  } catch (const std::exception& error) {
    return static_cast<int>(cli::report_error(error));
  }
}
