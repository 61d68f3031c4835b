
#include <fmt/format.h>

#include "core/base/strings/option_names.hpp"
#include "kernels/kernels.hpp"
#include "klcf/error.hpp"

// Each is the only symbol that its build of instance.cpp exports.
extern "C" const klcf::Kernels KLCF_TABLES;

namespace klcf {
namespace {

bool is_runnable([[maybe_unused]] const Kernels& build) {
#if defined(__x86_64__)
  // Unlike CPUID alone, this also asks whether the operating system saves the wide registers.
  __builtin_cpu_init();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
  const bool has_avx512 = has_avx2 && __builtin_cpu_supports("avx512f") &&
                          __builtin_cpu_supports("avx512cd") &&
                          __builtin_cpu_supports("avx512dq") &&
                          __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
  const bool has_bitalg = has_avx512 && __builtin_cpu_supports("avx512bitalg") &&
                          __builtin_cpu_supports("avx512vbmi2") &&
                          __builtin_cpu_supports("avx512vbmi") &&
                          __builtin_cpu_supports("avx512ifma");
  if (build.isa == Isa::avx512) return build.name == "avx512" ? has_avx512 : has_bitalg;
  if (build.isa == Isa::avx2) return has_avx2;
#endif
  return true;
}

std::vector<const Kernels*> detect() {
  std::vector<const Kernels*> found{KLCF_TABLE_ADDRESSES};
  std::erase_if(found, [](const Kernels* build) { return !is_runnable(*build); });
  return found;
}

}  // namespace

std::span<const Kernels* const> runnable_kernels() {
  static const std::vector<const Kernels*> found = detect();
  return found;
}

const Kernels& kernels_for(Isa isa) {
  const auto all = runnable_kernels();
  for (auto kernels = all.rbegin(); kernels != all.rend(); ++kernels) {
    if (isa == Isa::automatic || (*kernels)->isa == isa) return **kernels;
  }
  throw Error(fmt::format("--isa {}: this CPU lacks it; the best that it has is {}", name_of(isa),
                          name_of(all.back()->isa)));
}

}  // namespace klcf
