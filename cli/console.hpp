#pragma once

#include <chrono>
#include <mutex>
#include <string_view>

#include "klcf/options.hpp"

namespace klcf::cli {

/// Standard error: messages of one line each and, on a terminal, a progress bar for long work.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { clear_bar(); }

  /// `kind` is "error", "warning" or "note".
  void say(std::string_view kind, std::string_view message);
  void progress(double done);
  /// Makes way for results, which may go to the same terminal.
  void clear_bar();

  /// Callbacks that report here, and that stop the work after a signal.
  [[nodiscard]] Observer observer(bool verbose);

 private:
  using Clock = std::chrono::steady_clock;

  bool is_terminal_;
  std::recursive_mutex mutex_;
  bool has_bar_ = false;
  Clock::time_point start_{};
  Clock::time_point next_drawing_{};
  double done_at_start_ = -1;  // A resumed run starts with much done at no cost.
};

}  // namespace klcf::cli
