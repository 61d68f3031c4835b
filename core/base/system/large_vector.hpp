// A std::vector for arrays that grow with the input.
#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "core/base/system/for_each.hpp"

namespace klcf {

/// Cache-line aligned memory. Large blocks come straight from the kernel, on huge pages where it
/// has them: that saves page faults and TLB misses, and a freed block leaves the process at once.
void* allocate_block(std::size_t bytes);
void free_block(void* block, std::size_t bytes) noexcept;
/// The most memory that a block of this size takes.
std::size_t resident_size(std::size_t bytes);

template <class T>
struct BlockAllocator {
  using value_type = T;

  BlockAllocator() = default;
  template <class U>
  explicit BlockAllocator(const BlockAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { free_block(block, count * sizeof(T)); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  friend bool operator==(const BlockAllocator&, const BlockAllocator&) = default;
};

/// Unlike a plain vector, resize(n) leaves new numbers uninitialized.
template <class T>
using LargeVector = std::vector<T, BlockAllocator<T>>;

/// Has the kernel supply the pages of fresh memory now, a slice to each task. Otherwise
/// the first task to scatter its writes there would take every page fault.
void populate(void* memory, std::size_t bytes, const ForEach& for_each);

template <class T, class Allocator>
void populate(std::vector<T, Allocator>& values, const ForEach& for_each) {
  populate(values.data(), values.capacity() * sizeof(T), for_each);
}

/// A plain vector of zeros, as the public results are. Its page faults would take one thread long.
template <class T>
std::vector<T> zeros(std::size_t count, const ForEach& for_each) {
  std::vector<T> values;
  values.reserve(count);
  populate(values, for_each);
  values.resize(count);
  return values;
}

}  // namespace klcf
