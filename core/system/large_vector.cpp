#include "core/system/large_vector.hpp"

#include <sys/mman.h>

namespace klcf {
namespace {

constexpr std::size_t mapped_from = std::size_t{2} << 20;
constexpr std::align_val_t cache_line{64};

}  // namespace

void* allocate_block(std::size_t bytes) {
  if (bytes < mapped_from) return ::operator new(bytes, cache_line);
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();
  madvise(block, bytes, MADV_HUGEPAGE);
  return block;
}

void free_block(void* block, std::size_t bytes) noexcept {
  if (bytes < mapped_from) {
    ::operator delete(block, cache_line);
  } else {
    munmap(block, bytes);
  }
}

}  // namespace klcf
