// The columns of every table. docs/commands.md describes them. What a function is given must
// outlive its columns.
#pragma once

#include <string>
#include <vector>

#include "core/output/text/columns.hpp"
#include "klcf/alignment.hpp"
#include "klcf/assays.hpp"
#include "klcf/distances.hpp"
#include "klcf/identity.hpp"
#include "klcf/outbreak.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

using Names = std::vector<std::string>;

/// Two indexes into the names, of which the second may be no_genome.
template <class Value>
struct PairRow {
  std::size_t first;
  std::size_t second;
  Value value;
};

/// As the library's functions on collections take their sinks.
template <class Value>
auto by_pair(RowSink<PairRow<Value>> rows) {
  return [rows = std::move(rows)](std::size_t first, std::size_t second, const Value& value) {
    rows({first, second, value});
  };
}

struct UnalignedPart : RecordSpan {
  const Genome* genome;
};

Schema<Match> match_columns(const Genome& first, const Genome& second);
Schema<Site> site_columns(const std::vector<Pattern>& patterns);
Schema<SiteCount> site_count_columns(const std::vector<Pattern>& patterns);
Schema<Product> product_columns(const std::vector<Assay>& assays);
Schema<AssayResult> assay_result_columns(const std::vector<Assay>& assays);
Schema<MarkerRegion> marker_columns();
Schema<PairRow<Distance>> distance_columns(const Names& names, const Measure& measure);
Schema<PairRow<Identity>> identity_columns(const Names& names);
Schema<PairRow<Identity>> cluster_columns(const Names& names);
Schema<PairRow<SnpDistance>> snp_columns(const Names& names);
Schema<Tract> tract_columns(const Names& names, const Genome& reference);
/// A row is an index into both.
Schema<std::size_t> genome_columns(const Names& names, std::span<const GenomeSummary> summaries);
Schema<SnpLink> link_columns(const Names& names);
Schema<UnalignedPart> unaligned_columns();

/// The rows of that last one.
void list_unaligned(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
                    const RowSink<UnalignedPart>& rows);

}  // namespace klcf
