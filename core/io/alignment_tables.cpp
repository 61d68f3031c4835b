#include "core/io/alignment_tables.hpp"

#include <fmt/format.h>

#include "core/io/names.hpp"

namespace klcf {

void write_paf(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
               const TextSink& out) {
  const auto side = [](const Genome& genome, const RecordSpan& span) {
    const Record& record = genome.records()[span.record];
    return fmt::format("{}\t{}\t{}\t{}", printable(record.name), record.length, span.start,
                       span.end);
  };
  for (const AlignedBlock& block : alignment.blocks) {
    const Position matches = block.count(CigarOperation::match);
    // The mapping quality says whether the pairing is beyond doubt.
    out(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\tNM:i:{}\tcg:Z:{}\n", side(first, block.first),
                    block.strand == Strand::forward ? '+' : '-', side(second, block.second),
                    matches, block.columns(), block.beyond_doubt ? 60 : 0,
                    block.columns() - matches, block.cigar_text()));
  }
}

void write_unaligned(const GenomeAlignment& alignment, const Genome& first, const Genome& second,
                     const TextSink& out) {
  out("genome\trecord\tstart\tend\n");
  for (const std::size_t side : {0, 1}) {
    const Genome& genome = side == 0 ? first : second;
    const std::string name = tsv_name(genome.name());
    for (const auto [record, start, end] : alignment.unaligned.at(side)) {
      out(fmt::format("{}\t{}\t{}\t{}\n", name, tsv_name(genome.records()[record].name), start,
                      end));
    }
  }
}

}  // namespace klcf
