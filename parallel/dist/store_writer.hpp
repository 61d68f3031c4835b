#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>
#include <span>
#include <thread>
#include <vector>

#include "core/storage/store/store.hpp"

namespace klcf {

/// Commits finished results a few times a second, on a thread of its own, so that no worker waits
/// for the disk. What is left is committed on destruction, however the run ends.
template <class Row>
class StoreWriter {
 public:
  explicit StoreWriter(Store& store);

  /// Throws the Error of an earlier commit that failed.
  void add(std::span<const Row> rows);
  /// Commits all that was added. After that the store is the caller's, until the next add.
  void flush();

 private:
  void run(const std::stop_token& stop);

  Store& store_;
  std::mutex writing_;
  std::mutex mutex_;  // For the two below.
  std::vector<Row> waiting_;
  std::exception_ptr failure_;
  std::jthread thread_;
};

}  // namespace klcf
