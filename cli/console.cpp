#include "cli/console.hpp"

#include <algorithm>
#include <cstdio>
#include <tuple>
#include <utility>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/signals.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/numbers.hpp"

namespace klcf::cli {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view erase_line = "\r\x1B[K";

void put(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

Console::Console() : is_terminal_(isatty(STDERR_FILENO) == 1) {}

void Console::say(std::string_view kind, std::string_view message) {
  const std::scoped_lock lock(mutex_);
  clear_bar();
  put(fmt::format("klcf: {}: {}\n", kind, printable(message)));
}

void Console::clear_bar() {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(has_bar_, false)) put(erase_line);
}

void Console::progress(double done) {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (done_at_start_ < 0) {
    std::tie(done_at_start_, start_, next_drawing_) = std::tuple(done, now, now + 1s);
  }
  if (done >= 1) clear_bar();
  if (done >= 1 || now < next_drawing_ || done <= done_at_start_) return;
  next_drawing_ = now + 200ms;

  constexpr int width = 30;
  const double elapsed = std::chrono::duration<double>(now - start_).count();
  const double left = elapsed * (1 - done) / (done - done_at_start_);
  put(fmt::format("{}[{:<{}}] {:3}%, {} left", erase_line,
                  std::string(static_cast<std::size_t>(done * width), '='), width,
                  static_cast<int>(100 * done), format_duration(std::max(left, 1.0))));
  has_bar_ = true;
}

Observer Console::observer(bool verbose) {
  Observer observer{.cancelled = interrupted,
                    .warning = [this](std::string_view message) { say("warning", message); }};
  if (is_terminal_) observer.progress = [this](double done) { progress(done); };
  if (verbose) observer.note = [this](std::string_view message) { say("note", message); };
  return observer;
}

}  // namespace klcf::cli
