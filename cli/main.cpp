#include <cstdlib>
#include <exception>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/signals.hpp"
#include "core/system/machine.hpp"

namespace klcf::cli {
namespace {

enum ExitStatus : std::uint8_t { done = 0, failed = 1, bad_usage = 2 };

void run(Arguments arguments, Console& console) {
  arguments.options.observer = console.observer(arguments.verbose);
  arguments.read.warning = arguments.options.observer.warning;
  switch (arguments.command) {
    case Command::lcf:
      return run_lcf(arguments);
    case Command::ms:
      return run_ms(arguments);
    case Command::dist:
      return run_dist(arguments, console);
    case Command::ani:
      return run_ani(arguments, console);
    case Command::cluster:
      return run_cluster(arguments, console);
    case Command::merge:
      return run_merge(arguments, console);
    case Command::info:
      return run_info(arguments);
  }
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
    if (auto arguments = parse_arguments(argc, argv)) run(std::move(*arguments), console);
    return done;
  } catch (...) {
    return report(std::current_exception(), console);
  }
}
