#include <cstdlib>
#include <exception>

#include <fmt/format.h>

#include "cli/command_line.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "core/base/system/machine.hpp"

namespace klcf::cli {
namespace {

enum ExitStatus : std::uint8_t { done = 0, failed = 1, bad_usage = 2 };

void run(std::span<const std::string> words, Console& console) {
  Commands commands;
  add_pair_commands(commands);
  add_place_commands(commands);
  add_marker_commands(commands);
  add_dist_command(commands);
  add_ani_commands(commands);
  add_snps_command(commands);
  add_pack_command(commands);
  add_merge_command(commands);
  add_info_command(commands);
  Command* command = parse_command_line(commands, words);
  if (command == nullptr) return;
  Arguments& arguments = command->arguments;
  arguments.options.observer = console.observer(arguments.verbose);
  arguments.read.warning = arguments.options.observer.warning;
  command->run(console);
}

/// Tells the user of an exception.
ExitStatus report(const std::exception_ptr& failure, Console& console) {
  try {
    std::rethrow_exception(failure);
  } catch (const ClosedPipe&) {
    return done;
  } catch (const UsageError& error) {
    console.say("error", error.what());
    return bad_usage;
  } catch (const std::bad_alloc&) {
    console.say("error", fmt::format("out of memory, with a limit of {}; try fewer --threads, "
                                     "--strand forward or, for dist, a lower --memory",
                                     format_bytes(memory_limit())));
  } catch (const std::exception& error) {
    console.say("error", error.what());
  }
  if (interrupted()) exit_by_signal();
  return failed;
}

/// When memory runs out as oneTBB starts a thread, it throws where nothing can catch.
[[noreturn]] void report_uncaught() {
  if (!std::current_exception()) std::abort();
  Console console;
  std::_Exit(report(std::current_exception(), console));
}

}  // namespace
}  // namespace klcf::cli

int main(int argc, char** argv) {
  using namespace klcf::cli;
  std::set_terminate(report_uncaught);
  handle_signals();

  Console console;
  try {
    run(std::vector<std::string>(argv + 1, argv + argc), console);
    return done;
  } catch (...) {
    return report(std::current_exception(), console);
  }
}
