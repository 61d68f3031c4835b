// Any bytes either read as genomes or get an Error, and the size of the reads makes no difference.
#include <algorithm>
#include <cstdlib>

#include "core/base/sequence/text.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/text_encoding.hpp"
#include "core/input/files/genome_files.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "core/storage/pack/letters.hpp"
#include "klcf/klcf.hpp"
#include "tests/support/files.hpp"

namespace {

class Trickle : public klcf::ByteSource {
 public:
  Trickle(std::string_view bytes, std::size_t step) : bytes_(bytes), step_(step) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), std::min(buffer.size(), step_));
    bytes_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view bytes_;
  std::size_t step_;
};

std::string outcome(std::string_view bytes, std::size_t step, bool per_record) {
  std::string found;
  try {
    klcf::read_genomes({"input", std::make_unique<Trickle>(bytes, step)},
                       {"name", {}, per_record, 1 << 24},
                       [&](const klcf::Genome& genome, const klcf::Heading&) {
                         for (const klcf::Record& record : genome.records()) found += record.name;
                         found.append(genome.text().codes().begin(), genome.text().codes().end());
                       });
  } catch (const klcf::Error&) {
    return "error";
  }
  return found;
}

/// As a file, the bytes may also be an archive, a genome to search, or a table of patterns.
void read_as_file(std::string_view bytes) {
  static klcf::test::Folder folder;
  const std::filesystem::path path = folder.write("input", bytes);
  klcf::test::error_of([&] {
    for (const klcf::SequenceFile& file : klcf::find_genome_files({{path}}, {})) {
      klcf::read_excerpts(file.open(), {"name"}, [](const klcf::Excerpt&) {});
    }
  });
  klcf::test::error_of([&] { klcf::read_patterns(path); });
  klcf::test::error_of([&] { klcf::read_assays(path); });
  klcf::test::error_of([&] { klcf::read_mask(path); });
}

/// Chance would never pass a checksum. So the bytes also become a section of letters, and are
/// written over a sound pack.
void read_as_pack(std::string_view bytes) {
  std::string fasta;
  klcf::test::error_of([&] { klcf::unpack_letters({bytes, "input"}, fasta); });
  static const std::string sound = [] {
    std::string pack;
    const std::vector<klcf::Genome> genomes{
        {"a", "GATTACAGGCTTAACCGTAGCTAGGATCCGATCGGCTAAGCTTNNNACGR"}, {"b", "ACGT"}};
    klcf::write_pack(genomes, [&](std::string_view more) { pack += more; }, {.threads = 1});
    return pack;
  }();
  if (bytes.size() < 3) return;
  const std::size_t at =
      static_cast<unsigned char>(bytes[0]) * 256U + static_cast<unsigned char>(bytes[1]);
  read_as_file(std::string(sound).replace(at % sound.size(), bytes.size() - 2, bytes.substr(2)));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (outcome(bytes, 1 << 20, size % 2 == 0) != outcome(bytes, 1 + size % 7, size % 2 == 0)) {
    std::abort();
  }
  read_as_file(bytes);
  read_as_pack(bytes);
  const std::string name = klcf::phylip_name(bytes);
  if (name != klcf::as_utf8(name) || name.find_first_of(" \t\r\n") != std::string::npos) {
    std::abort();
  }
  return 0;
}
