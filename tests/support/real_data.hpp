// The real genomes, which the project does not hold. tests/data.md lists them.
#pragma once

#include <filesystem>
#include <string_view>

#include <doctest/doctest.h>

namespace klcf::test {

/// Marks a case that reads real genomes. It is skipped if $KLCF_DATA_DIR is not set.
inline doctest::test_suite on_real_data() { return {"real"}; }

/// A file in $KLCF_DATA_DIR. Throws if it is missing.
std::filesystem::path data_file(std::string_view name);
/// The same for a genome of Debian's ragout-examples, as "E.Coli/DH1", or of kleborate-examples, as
/// "Klebsiella/MGH78578".
std::filesystem::path bacterium(std::string_view name);

}  // namespace klcf::test
