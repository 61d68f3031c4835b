// What this process may use. Containers and batch schedulers set limits far below the hardware's.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

namespace klcf {

struct CgroupLimits {
  std::optional<std::size_t> bytes;
  std::optional<unsigned> cores;
};

/// The tightest limits on this process's control groups and their parents, in version 1 or 2.
CgroupLimits cgroup_limits(const std::filesystem::path& root = "/");

/// The least of the machine's memory, the control group's limit and the address space limit.
std::size_t memory_limit();

/// What a caller asked for, within memory_limit(). 0 asks for all.
std::size_t usable_memory(std::size_t asked);

/// The most threads that leave three quarters of a limited address space to the data.
unsigned thread_limit();

/// How much of `memory` is left when this many threads have their address space.
std::size_t memory_beside(unsigned threads, std::size_t memory);

/// The C library keeps freed memory for the thread that allocated it, where no other can use it.
/// This gives it back to the kernel, if the process would otherwise pass `limit` with `coming`
/// more.
void trim_heap(std::size_t coming, std::size_t limit);

/// As people read it: "1.5 GB".
std::string format_bytes(std::size_t bytes);

}  // namespace klcf
