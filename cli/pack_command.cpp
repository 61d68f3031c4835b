#include <set>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "core/input/files/file_content.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/storage/pack/pack.hpp"
#include "parallel/storage/pack_files.hpp"

namespace klcf::cli {
namespace {

/// In `pack -o *.klcf` the first pack is no earlier output.
void check_all_kept(const std::filesystem::path& earlier, const Roster& packed) {
  std::set<Digest> kept;
  for (const Roster::Entry& entry : packed.entries) kept.insert(entry.digest);
  const Pack pack(random_access_to(earlier));
  for (const PackedGenome& genome : pack.genomes()) {
    if (!kept.contains(genome.entry.digest)) {
      refuse_to_replace(earlier, fmt::format("is a pack with {}, which no input has", genome.name));
    }
  }
}

class PackCommand : public Command {
  [[nodiscard]] Help help() const override {
    return {"pack", "A collection in one file, which every command takes",
            "  klcf pack references/ -o refs.klcf\n"
            "  klcf pack refs.klcf new/ -o more.klcf\n"
            "  klcf ani --query new.fa refs.klcf --top 3",
            "", Family::files};
  }

  void declare(Declarations& to) override { arguments.declare_genomes(to, "INPUT"); }

  void run(Console& console) override {
    arguments.check_collection("pack");
    arguments.warn_of_idle({"--mismatches", "--strand", "--engine", "--isa"}, "on a pack", console);
    const std::filesystem::path path = arguments.output;
    require(!path.empty(), "pack needs -o, with a name such as refs.klcf");
    const CollectionFiles files = files_of(arguments);
    const bool is_pack = content_of_file(path) == FileContent::pack;
    Output output(path, is_pack ? Earlier::own : Earlier::unknown);
    require(kind_of(path) == FileKind::unknown && plain_name(path) == path.filename(),
            "a pack with this name would pass for another kind of file; let it end in .klcf");
    const Roster packed = pack_files(files, output.sink(), arguments.options);
    if (is_pack && may_head_glob(arguments, arguments.output)) check_all_kept(path, packed);
    output.commit();
  }
};

}  // namespace

void add_pack_command(Commands& commands) { commands.push_back(std::make_unique<PackCommand>()); }

}  // namespace klcf::cli
