#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "core/io/file_names.hpp"

namespace klcf::cli {
namespace {

class PackCommand : public Command {
  [[nodiscard]] Help help() const override {
    return {"pack", "A collection in one file, which every command takes",
            "  klcf pack references/ -o refs.klcf\n"
            "  klcf pack refs.klcf new/ -o more.klcf\n"
            "  klcf ani --query new.fa refs.klcf --top 3",
            "", Family::files};
  }

  void declare(Declarations& to) override { arguments.declare_genomes(to, "INPUT"); }

  void run(Console& /*console*/) override {
    arguments.check_collection("pack");
    const std::filesystem::path path = arguments.output;
    require(!path.empty(), "pack needs -o, with a name such as refs.klcf");
    const CollectionFiles files = files_of(arguments);
    Output output(path, Output::Kind::pack);
    require(kind_of(path) == FileKind::unknown && plain_name(path) == path.filename(),
            "a pack with this name would pass for another kind of file; let it end in .klcf");
    write_pack(files, output.sink(), arguments.options);
    output.commit();
  }
};

}  // namespace

void add_pack_command(Commands& commands) { commands.push_back(std::make_unique<PackCommand>()); }

}  // namespace klcf::cli
