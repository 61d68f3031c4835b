// Every alignment replays against its genomes. The bytes are a script of changes to two relatives.
#include <cstdio>
#include <cstdlib>

#include "tests/support/cases.hpp"
#include "tests/support/replay.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace klcf;
  const auto [ours, theirs] = test::edited_relatives({data, size});
  const Genome first = test::genome_of(ours, Alphabet::dna, "a");
  const Genome second = test::genome_of(theirs, Alphabet::dna, "b");
  static const std::vector<Isa> isas = system_info().isas;
  const Options options{.isa = isas[size / 3 % isas.size()], .threads = 1};
  const std::string fault =
      test::fault_in(align(first, second, options, static_cast<Scoring>(size % 3)), first, second);
  if (fault.empty()) return 0;
  std::puts(fault.c_str());
  std::fflush(stdout);
  std::abort();
}
