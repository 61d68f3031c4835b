#include "core/base/system/large_vector.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <sys/mman.h>

namespace klcf {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr std::size_t cache_line = 64;

/// Whole huge pages, which the kernel aligns. A small page costs a fault for every 4 kB.
std::size_t mapped_size(std::size_t bytes) {
  return (bytes + huge_page - 1) / huge_page * huge_page;
}

/// The C library aligns a block by cutting a larger one, so it can never use a freed block for the
/// next of that size. Many small genomes would each leave a hole. The byte before a block says how
/// far it lies from the start of its allocation.
void* allocate_on_heap(std::size_t bytes) {
  auto* const start = static_cast<std::uint8_t*>(::operator new(bytes + cache_line));
  const std::size_t gap = cache_line - reinterpret_cast<std::uintptr_t>(start) % cache_line;
  start[gap - 1] = static_cast<std::uint8_t>(gap);
  return start + gap;
}

void free_on_heap(void* block) {
  auto* const bytes = static_cast<std::uint8_t*>(block);
  ::operator delete(bytes - bytes[-1]);
}

/// Each thread keeps a few freed blocks of each middling size. The C library would give them back
/// to the kernel after every pair, only to fault them in again for the next.
class Spares {
 public:
  Spares() = default;
  Spares(const Spares&) = delete;
  Spares& operator=(const Spares&) = delete;
  ~Spares() {
    closed = true;
    for (Shelf& shelf : shelves_) {
      while (shelf.count > 0) free_on_heap(shelf.blocks[--shelf.count]);
    }
  }

  static void* take(std::size_t bytes) {
    if (bytes < smallest) return allocate_on_heap(bytes);
    Shelf* shelf = shelf_for(bytes);
    if (shelf != nullptr && shelf->count > 0) return shelf->blocks[--shelf->count];
    return allocate_on_heap(std::bit_ceil(bytes));
  }

  static void give(void* block, std::size_t bytes) {
    if (bytes < smallest) return free_on_heap(block);
    Shelf* shelf = shelf_for(bytes);
    if (shelf != nullptr && shelf->count < shelf->blocks.size()) {
      shelf->blocks[shelf->count++] = block;
    } else {
      free_on_heap(block);
    }
  }

 private:
  static constexpr std::size_t smallest = 1 << 14;

  struct Shelf {
    std::array<void*, 3> blocks;
    std::size_t count;
  };

  static Shelf* shelf_for(std::size_t bytes) {
    if (closed) return nullptr;
    thread_local Spares spares;
    return &spares.shelves_[std::bit_width(bytes - 1)];
  }

  static inline thread_local bool closed = false;  // A static genome outlives its thread's spares.
  std::array<Shelf, std::bit_width(huge_page)> shelves_{};
};

}  // namespace

void* allocate_block(std::size_t bytes) {
  if (bytes < huge_page) return Spares::take(bytes);
  void* block =
      mmap(nullptr, mapped_size(bytes), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();
  madvise(block, mapped_size(bytes), MADV_HUGEPAGE);
  return block;
}

std::size_t resident_size(std::size_t bytes) {
  return bytes < huge_page ? bytes + bytes / 4 : mapped_size(bytes);
}

void populate(void* memory, std::size_t bytes, const ForEach& for_each) {
  if (std::align(huge_page, huge_page, memory, bytes) == nullptr) return;
  madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  for_each(mapped_size(bytes) / huge_page, [&](std::size_t page) {
    constexpr int populate_write = 23;  // Linux before 5.14 refuses it, which does no harm.
    const std::size_t start = page * huge_page;
    madvise(static_cast<char*>(memory) + start, std::min(huge_page, bytes - start), populate_write);
  });
}

void free_block(void* block, std::size_t bytes) noexcept {
  if (bytes < huge_page) {
    Spares::give(block, bytes);
  } else {
    munmap(block, mapped_size(bytes));
  }
}

}  // namespace klcf
