// Parts of a reference to leave out. Part of <klcf/klcf.hpp>.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "klcf/genome.hpp"

namespace klcf {

/// The letters start to end - 1 of the record of this name.
struct MaskedRegion {
  std::string record{};
  Position start = 0;
  Position end = 0;

  friend bool operator==(const MaskedRegion&, const MaskedRegion&) = default;
};

/// Reads BED, GFF, GTF or VCF. The record "SEQUENCE", as Gubbins writes it, stands for all of the
/// reference's end to end. Where a VCF has the FILTER "mask", sites with "caution" do not count.
std::vector<MaskedRegion> read_mask(const std::filesystem::path& path,
                                    const ReadOptions& options = {});

}  // namespace klcf
