
#include <fmt/format.h>

#include "core/base/strings/option_names.hpp"
#include "kernels/kernels.hpp"
#include "klcf/error.hpp"

// Each is the only symbol that its build of instance.cpp exports.
extern "C" {
#if defined(__x86_64__)
extern const klcf::Kernels klcf_kernels_sse2;
extern const klcf::Kernels klcf_kernels_avx2;
extern const klcf::Kernels klcf_kernels_avx512;
extern const klcf::Kernels klcf_kernels_avx512_bitalg;
#else
extern const klcf::Kernels klcf_kernels_neon;
#endif
}

namespace klcf {
namespace {

std::vector<const Kernels*> detect() {
#if defined(__x86_64__)
  // Unlike CPUID alone, this also asks whether the operating system saves the wide registers.
  __builtin_cpu_init();
  std::vector found{&klcf_kernels_sse2};
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") ||
      !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("popcnt")) {
    return found;
  }
  found.push_back(&klcf_kernels_avx2);
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512cd") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512bw") ||
      !__builtin_cpu_supports("avx512vl")) {
    return found;
  }
  found.push_back(&klcf_kernels_avx512);
  if (__builtin_cpu_supports("avx512bitalg") && __builtin_cpu_supports("avx512vbmi2") &&
      __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512ifma")) {
    found.push_back(&klcf_kernels_avx512_bitalg);
  }
  return found;
#else
  return {&klcf_kernels_neon};
#endif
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
