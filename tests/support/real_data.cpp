#include "tests/support/real_data.hpp"

#include <cstdlib>
#include <stdexcept>

#include <fmt/format.h>

namespace klcf::test {
namespace {

namespace fs = std::filesystem;

fs::path if_present(const fs::path& path, std::string_view advice) {
  if (fs::exists(path)) return path;
  throw std::runtime_error(fmt::format("{} is missing; {}", path.string(), advice));
}

}  // namespace

fs::path data_file(std::string_view name) {
  const char* folder = secure_getenv("KLCF_DATA_DIR");
  return if_present(folder == nullptr ? fs::path() : fs::path(folder) / name,
                    "set KLCF_DATA_DIR to the folder of real genomes");
}

fs::path bacterium(std::string_view name) {
  const fs::path parts(name);
  const std::string species = parts.parent_path().string();
  const std::string strain = parts.filename().string();
  return if_present(species == "Klebsiella"
                        ? fmt::format("/usr/share/doc/kleborate/examples/data/{}.fna.xz", strain)
                        : fmt::format("/usr/share/doc/ragout/examples/{}/references/{}.fasta.gz",
                                      species, strain),
                    "install ragout-examples and kleborate-examples");
}

}  // namespace klcf::test
