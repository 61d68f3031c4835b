// What the program says about the machine and about a run, without doing any.
#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "core/io/numbers.hpp"
#include "core/io/option_names.hpp"
#include "core/system/machine.hpp"
#include "kernels/kernels.hpp"
#include "parallel/runtime/workers.hpp"

namespace klcf::cli {

void run_info(const Arguments& arguments) {
  const SystemInfo info = system_info();
  std::string isas;
  for (const Isa isa : info.isas) {
    isas += fmt::format("{}{}", isas.empty() ? "" : " ", name_of(isa));
  }
  Output output(arguments.output);
  output.write(
      fmt::format("version\t{}\ninstruction sets\t{}\nchosen\t{}\nthreads\t{}\nmemory\t{}\n",
                  info.version, isas, name_of(kernels_for(arguments.options.isa).isa),
                  Workers(arguments.options.threads).count(), format_bytes(info.memory)));
  output.commit();
}

void print_estimate(const Estimate& estimate, std::size_t more_bytes) {
  Output output("");
  output.write(fmt::format("estimated time\t{}\nestimated memory\t{}\n",
                           format_duration(estimate.seconds),
                           format_bytes(estimate.bytes + more_bytes)));
  output.commit();
}

}  // namespace klcf::cli
