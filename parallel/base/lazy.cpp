#include "parallel/base/lazy.hpp"

#include <exception>

namespace klcf {
namespace {

std::exception_ptr attempt(const auto& work) {
  try {
    work();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

class Once::Loop {
 public:
  Loop(std::size_t count, const Workers::Task& task) : count_(count), task_(task) {}

  /// Returns false if no task was left.
  bool run_next() {
    const std::size_t i = next_++;
    if (i >= count_) return false;
    fail(attempt([&] { task_(i); }));
    return true;
  }

  void fail(const std::exception_ptr& failure) {
    if (!failure || failed_.exchange(true)) return;
    failure_ = failure;
    next_ = count_;
  }

  /// Once every thread has left.
  void check() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::size_t count_;
  const Workers::Task& task_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

void Once::run(const Workers& workers, const std::function<void(const ForEach&)>& work) {
  std::unique_lock lock(mutex_);
  while (started_ && !done_) {
    if (loop_ == nullptr) {
      changed_.wait(lock);
      continue;
    }
    Loop& loop = *loop_;
    ++helpers_;
    lock.unlock();
    while (loop.run_next()) {
    }
    lock.lock();
    loop_ = nullptr;  // No other loop starts while this one has helpers.
    if (--helpers_ == 0) changed_.notify_all();
  }
  if (done_) return;

  started_ = true;
  lock.unlock();
  const std::exception_ptr failure = attempt([&] {
    work([&](std::size_t count, const Workers::Task& task) { share(workers, count, task); });
  });
  lock.lock();
  started_ = false;
  done_.store(!failure, std::memory_order_release);
  changed_.notify_all();
  if (failure) std::rethrow_exception(failure);
}

void Once::share(const Workers& workers, std::size_t count, const Workers::Task& task) {
  if (count <= 1) return in_order(count, task);
  Loop loop(count, task);
  std::unique_lock lock(mutex_);
  loop_ = &loop;
  changed_.notify_all();
  lock.unlock();
  loop.fail(attempt([&] { workers.for_each(count, [&](std::size_t) { loop.run_next(); }); }));
  lock.lock();
  loop_ = nullptr;
  changed_.wait(lock, [&] { return helpers_ == 0; });
  loop.check();
}

}  // namespace klcf
