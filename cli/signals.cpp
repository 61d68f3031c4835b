#include "cli/signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>

#include <sys/time.h>

namespace klcf::cli {
namespace {

std::atomic<int> received = 0;

void set_handler(int number, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(number, &action, nullptr);
}

void ask_to_stop(int number) {
  if (received.exchange(number) != 0) return;
  set_handler(SIGALRM, [](int) { exit_by_signal(); });
  constexpr itimerval grace{.it_interval = {}, .it_value = {.tv_sec = 0, .tv_usec = 700'000}};
  setitimer(ITIMER_REAL, &grace, nullptr);
}

}  // namespace

void handle_signals() {
  for (const int number : {SIGINT, SIGTERM}) set_handler(number, ask_to_stop);
  for (const int number : {SIGPIPE, SIGXFSZ}) set_handler(number, SIG_IGN);
}

bool interrupted() { return received.load(std::memory_order_relaxed) != 0; }

void exit_by_signal() {
  const int number = received;
  set_handler(number, SIG_DFL);
  std::raise(number);
  std::_Exit(128 + number);  // Process 1 of a container is not ended by a default action.
}

}  // namespace klcf::cli
