// The files that show a cohort's calls.
#pragma once

#include <array>

#include "core/aligned/snps/variant_sites.hpp"
#include "core/base/system/byte_source.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// It warns of what VCF cannot hold.
void write_vcf(const Cohort& cohort, const TreeFilter& filter, const TextSink& out,
               const Warn& warn);
/// Returns the numbers of constant A, C, G and T.
std::array<Position, 4> write_core(const Cohort& cohort, const TreeFilter& filter,
                                   const TextSink& out);
void write_alignment(const Cohort& cohort, const TextSink& out);

}  // namespace klcf
