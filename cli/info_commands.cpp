// What the program says about the machine and about a run, without doing any.
#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "core/base/strings/numbers.hpp"
#include "core/base/strings/option_names.hpp"
#include "core/base/system/machine.hpp"
#include "core/input/files/sequence_file.hpp"
#include "kernels/kernels.hpp"
#include "parallel/base/workers.hpp"

namespace klcf::cli {
namespace {

class Info : public Command {
  [[nodiscard]] Help help() const override {
    return {"info", "The version, instruction sets, threads and memory; or a pack's genomes",
            "  klcf info\n  klcf info refs.klcf", "", Family::files};
  }

  void declare(Declarations& to) override {
    to.input("PACK", "List this pack's genomes instead", arguments.inputs);
  }

  void list_pack() const {
    SequenceFile file(paths_of(arguments).at(0));
    if (file.preview().peek(pack_magic.size()) != pack_magic) {
      throw Error(fmt::format("{} is no pack; klcf pack makes one", label_of(file.path())));
    }
    file.keep([](Input input) { Pack::check_start(input); });
    const Pack pack(file.random_access());
    Output output(arguments.output);
    std::ranges::for_each(
        pack.genomes(),
        tsv_rows(
            Schema<PackedGenome>()
                .add("name",
                     [](const PackedGenome& genome) { return std::string_view(genome.name); })
                .add("records", [](const PackedGenome& genome) { return genome.records; })
                .add("letters", [](const PackedGenome& genome) { return genome.entry.size; })
                .add("unknown",
                     [](const PackedGenome& genome) { return genome.entry.size - genome.bases; }),
            output.sink()));
    output.commit();
  }

  void run(Console& console) override {
    arguments.warn_of_idle({"--mismatches", "--strand", "--alphabet", "--raw", "--engine"},
                           "on info", console);
    if (!arguments.inputs.empty()) return list_pack();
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
};

}  // namespace

void add_info_command(Commands& commands) { commands.push_back(std::make_unique<Info>()); }

void print_estimate(const Estimate& estimate, std::size_t more_bytes) {
  Output output("");
  output.write(fmt::format("estimated time\t{}\nestimated memory\t{}\n",
                           format_duration(estimate.seconds),
                           format_bytes(estimate.bytes + more_bytes)));
  output.commit();
}

}  // namespace klcf::cli
