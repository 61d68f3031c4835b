#include "core/base/system/machine.hpp"
#include "kernels/kernels.hpp"
#include "klcf/klcf.hpp"
#include "parallel/base/workers.hpp"

namespace klcf {

SystemInfo system_info() {
  SystemInfo info{
      .version = KLCF_VERSION, .threads = Workers::available(), .memory = memory_limit()};
  for (const Kernels* kernels : runnable_kernels()) {
    if (info.isas.empty() || info.isas.back() != kernels->isa) info.isas.push_back(kernels->isa);
  }
  return info;
}

}  // namespace klcf
