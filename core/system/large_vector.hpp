// A std::vector for arrays that grow with the input.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace klcf {

/// Cache-line aligned memory. Large blocks come straight from the kernel, on huge pages where it
/// has them: that saves page faults and TLB misses, and a freed block leaves the process at once.
void* allocate_block(std::size_t bytes);
void free_block(void* block, std::size_t bytes) noexcept;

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

}  // namespace klcf
