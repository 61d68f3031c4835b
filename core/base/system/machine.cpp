#include "core/base/system/machine.hpp"

#include <algorithm>
#include <fstream>
#include <set>

#include <fmt/format.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

namespace klcf {
namespace {

namespace fs = std::filesystem;

template <class T>
void tighten(std::optional<T>& limit, long long value) {
  if (value > 0) limit = std::min(limit.value_or(static_cast<T>(value)), static_cast<T>(value));
}

/// "No limit" is written as "max" or -1, and both read as no positive number.
void read_group(const fs::path& group, CgroupLimits& limits) {
  for (const char* file : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    long long bytes = 0;
    std::ifstream(group / file) >> bytes;
    tighten(limits.bytes, bytes);
  }
  long long quota = 0;
  long long period = 0;
  std::ifstream(group / "cpu.max") >> quota >> period;
  std::ifstream(group / "cpu.cfs_quota_us") >> quota;
  std::ifstream(group / "cpu.cfs_period_us") >> period;
  if (quota > 0 && period > 0) tighten(limits.cores, (quota + period - 1) / period);
}

std::optional<std::size_t> address_limit() {
  std::optional<std::size_t> bytes;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit cap{};
    if (getrlimit(resource, &cap) == 0) tighten(bytes, static_cast<long long>(cap.rlim_cur));
  }
  return bytes;
}

/// The address space that a thread reserves: its stack, and the C library's heap for it.
constexpr std::size_t thread_addresses = std::size_t{72} << 20;

}  // namespace

CgroupLimits cgroup_limits(const fs::path& root) {
  CgroupLimits limits;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string path;
  while (getline(groups, id, ':') && getline(groups, controllers, ':') && getline(groups, path)) {
    // Version 1 mounts "cpu,cpuacct" in either order, and often under each name alone too.
    const std::size_t comma = controllers.find(',');
    const std::string first = controllers.substr(0, comma);
    const std::string second = controllers.substr(comma + 1);
    for (const std::string& mount :
         std::set{controllers, first, second, fmt::format("{},{}", second, first)}) {
      fs::path group = root / "sys/fs/cgroup" / mount;
      read_group(group, limits);
      for (const fs::path& name : fs::path(path).relative_path()) read_group(group /= name, limits);
    }
  }
  return limits;
}

std::size_t memory_limit() {
  static const std::size_t limit = [] {
    std::optional<std::size_t> bytes = cgroup_limits().bytes;
    tighten(bytes, sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    tighten(bytes, static_cast<long long>(address_limit().value_or(0)));
    return bytes.value_or(~std::size_t{0});
  }();
  return limit;
}

std::size_t usable_memory(std::size_t asked) {
  return asked == 0 ? memory_limit() : std::min(asked, memory_limit());
}

unsigned thread_limit() {
  static const std::size_t addresses = address_limit().value_or(~std::size_t{0});
  return static_cast<unsigned>(
      std::min<std::size_t>(1 + addresses / 4 / thread_addresses, 1 << 16));
}

std::size_t memory_beside(unsigned threads, std::size_t memory) {
  const std::size_t addresses = address_limit().value_or(~std::size_t{0});
  return std::min(memory, addresses - std::min(addresses, threads * thread_addresses));
}

void trim_heap([[maybe_unused]] std::size_t coming, [[maybe_unused]] std::size_t limit) {
#if defined(__GLIBC__)
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  if (resident * sysconf(_SC_PAGESIZE) + coming > limit) malloc_trim(0);
#endif
}

std::string format_bytes(std::size_t bytes) {
  constexpr double megabyte = 1 << 20;
  const double megabytes = static_cast<double>(bytes) / megabyte;
  if (megabytes < 1) return fmt::format("{:.0f} kB", megabytes * 1024);
  if (megabytes < 1024) return fmt::format("{:.0f} MB", megabytes);
  return fmt::format("{:.1f} GB", megabytes / 1024);
}

}  // namespace klcf
