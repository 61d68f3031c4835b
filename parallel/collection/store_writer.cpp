#include "parallel/collection/store_writer.hpp"

#include <chrono>
#include <utility>

namespace klcf {
namespace {

constexpr std::chrono::milliseconds commit_interval{200};
/// Workers that outrun the disk by this many tallies wait for it.
constexpr std::size_t most_waiting = 1 << 17;

}  // namespace

StoreWriter::StoreWriter(Store& store)
    : store_(store), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void StoreWriter::add(std::span<const DirectedTally> tallies) {
  std::unique_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  waiting_.insert(waiting_.end(), tallies.begin(), tallies.end());
  if (waiting_.size() < most_waiting) return;
  lock.unlock();
  flush();
}

void StoreWriter::flush() {
  const std::scoped_lock turn(writing_);
  std::unique_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  const std::vector<DirectedTally> tallies = std::exchange(waiting_, {});
  lock.unlock();
  try {
    if (!tallies.empty()) store_.write(tallies);
  } catch (...) {
    lock.lock();
    failure_ = std::current_exception();
    throw;
  }
}

void StoreWriter::run(const std::stop_token& stop) {
  std::mutex sleeping;
  std::unique_lock lock(sleeping);
  std::condition_variable_any alarm;
  for (bool last = false; !last;) {
    last = alarm.wait_for(lock, stop, commit_interval, [&] { return stop.stop_requested(); });
    try {
      flush();
    } catch (...) {
      return;  // failure_ has it, for the next caller.
    }
  }
}

}  // namespace klcf
