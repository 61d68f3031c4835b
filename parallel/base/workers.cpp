#include "parallel/base/workers.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "core/base/system/machine.hpp"

namespace klcf {

// Beyond four for each core, threads only cost memory.
Workers::Workers(unsigned threads)
    : count_(std::min({threads == 0 ? available() : threads, std::max(64U, 4 * available()),
                       Arena::is_usable() ? thread_limit() : 1U})) {}

unsigned Workers::available() {
  static const unsigned cores =
      std::min(Arena::cores(), cgroup_limits().cores.value_or(Arena::cores()));
  return cores;
}

Arena& Workers::arena() const { return arena_ ? *arena_ : arena_.emplace(count_); }

Workers::Task Workers::guarded(const Task& task) const {
  if (!task) return {};
  return [this, &task](std::size_t i) {
    if (failed_.load(std::memory_order_relaxed)) return;
    try {
      task(i);
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      failed_.store(true, std::memory_order_release);
    }
  };
}

void Workers::spread(std::size_t count, const Task& task) const {
  arena().spread(count, guarded(task));
  check();
}

void Workers::in_turn(std::size_t count, std::size_t width, const Task& task,
                      const Task& finish) const {
  if (count > 1 && width > 1 && count_ > 1) {
    arena().pipeline(count, width, guarded(task), guarded(finish));
    return check();
  }
  for (std::size_t i = 0; i < count; ++i) {
    check();
    task(i);
    if (finish) finish(i);
  }
}

void Workers::overlap(const std::function<void()>& here,
                      const std::function<void()>& beside) const {
  const Task either = [&](std::size_t i) { i == 0 ? here() : beside(); };
  if (count_ == 1) return for_each(2, either);
  arena().overlap(guarded(either));
  check();
}

void Workers::collect(Receiver& receiver, Position shortest, std::size_t tiles,
                      const std::function<void(std::size_t, Findings&)>& tile) const {
  if (tiles <= 1 || count_ == 1) {
    Findings findings(receiver, shortest);
    for_each(tiles, [&](std::size_t i) { tile(i, findings); });
    return findings.hand_over();
  }
  std::vector<Findings> by_seat(count_, Findings(receiver, shortest, count_));
  spread(tiles, [&](std::size_t i) { tile(i, by_seat[Arena::seat()]); });
  std::erase_if(by_seat, [](const Findings& findings) { return findings.empty(); });
  for_each(by_seat.size(), [&](std::size_t i) { by_seat[i].hand_over(); });
}

void Workers::print(const Pages& pages, const TextSink& out) const {
  struct alignas(64) Slot {
    std::string text;
  };
  // Writing is serial, and soon the slower side, so more pages than this would only wait.
  std::vector<Slot> slots(std::min(2 * count_, 64U));
  const auto text_of = [&](std::size_t page) -> std::string& {
    return slots[page % slots.size()].text;
  };
  out(pages.head);
  in_turn(
      pages.count, slots.size(), [&](std::size_t page) { pages.append(page, text_of(page)); },
      [&](std::size_t page) {
        out(text_of(page));
        text_of(page).clear();
      });
}

}  // namespace klcf
