#include "parallel/dist/store_writer.hpp"

#include <chrono>
#include <utility>

namespace klcf {
namespace {

constexpr std::chrono::milliseconds commit_interval{200};
/// Workers that outrun the disk by this many rows wait for it.
constexpr std::size_t most_waiting = 1 << 17;

}  // namespace

template <class Row>
StoreWriter<Row>::StoreWriter(Store& store)
    : store_(store), thread_([this](const std::stop_token& stop) { run(stop); }) {}

template <class Row>
void StoreWriter<Row>::add(std::span<const Row> rows) {
  std::unique_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  waiting_.insert(waiting_.end(), rows.begin(), rows.end());
  if (waiting_.size() < most_waiting) return;
  lock.unlock();
  flush();
}

template <class Row>
void StoreWriter<Row>::flush() {
  const std::scoped_lock turn(writing_);
  std::unique_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  const std::vector<Row> rows = std::exchange(waiting_, {});
  lock.unlock();
  try {
    if (!rows.empty()) store_.write(rows);
  } catch (...) {
    lock.lock();
    failure_ = std::current_exception();
    throw;
  }
}

template <class Row>
void StoreWriter<Row>::run(const std::stop_token& stop) {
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

template class StoreWriter<DirectedTally>;
template class StoreWriter<AlignedPair>;

}  // namespace klcf
