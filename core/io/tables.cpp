#include "core/io/tables.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "core/io/names.hpp"
#include "core/io/numbers.hpp"

namespace klcf {
namespace {

char sign_of(Strand strand) { return strand == Strand::forward ? '+' : '-'; }

void add_field(std::string& line, std::size_t number) {
  const fmt::format_int digits(number);
  line += '\t';
  line.append(digits.data(), digits.size());
}

void add_real(std::string& line, double number) {
  line += '\t';
  append_real(line, number);
}

/// A record's name, a start and an end.
void add_place(std::string& line, std::string_view name, Position start, Position length) {
  line += '\t';
  line += length == 0 ? "." : name;
  add_field(line, start);
  add_field(line, start + length);
}

}  // namespace

void write_match(const Match& match, const Genome& first, const Genome& second,
                 const TextSink& out) {
  out("length\tmismatches\tstrand\tname1\tstart1\tend1\tname2\tstart2\tend2\n");
  std::string line =
      fmt::format("{}\t{}\t{}", match.length, match.mismatches, sign_of(match.second.strand));
  for (const auto& [genome, place] : {std::pair(&first, match.first), {&second, match.second}}) {
    const std::string name = match.length == 0 ? "" : genome->records()[place.record].name;
    add_place(line, tsv_name(name), place.start, match.length);
  }
  out(line + '\n');
}

void write_statistics(const MatchingStatistics& statistics, const Genome& query,
                      const Genome& target, bool witness, const TextSink& out) {
  out(witness ? "name\tposition\tlength\tstrand\tname2\tstart2\tend2\n"
              : "name\tposition\tlength\n");
  std::vector<std::string> target_names;
  for (const Record& record : target.records()) target_names.push_back(tsv_name(record.name));
  target_names.emplace_back();  // A target without records still has its lengths of 0.

  std::string line;
  for (const Record& record : query.records()) {
    const std::string name = tsv_name(record.name);
    for (Position p = 0; p < record.length; ++p) {
      const Position length = statistics[record.offset + p];
      line = name;
      add_field(line, p);
      add_field(line, length);
      if (witness) {
        const Location place = statistics.witnesses[record.offset + p];
        line += '\t';
        line += sign_of(place.strand);
        add_place(line, target_names[place.record], place.start, length);
      }
      out(line += '\n');
    }
  }
}

void write_bedgraph(const MatchingStatistics& statistics, const Genome& query,
                    const TextSink& out) {
  std::string line;
  for (const Record& record : query.records()) {
    const std::string name = phylip_name(record.name);
    const auto lengths = std::span(statistics.lengths).subspan(record.offset, record.length);
    for (std::size_t start = 0, end = 0; start < lengths.size(); start = end) {
      while (end < lengths.size() && lengths[end] == lengths[start]) ++end;
      line = name;
      add_field(line, start);
      add_field(line, end);
      add_field(line, lengths[start]);
      out(line += '\n');
    }
  }
}

void write_phylip(const DistanceMatrix& matrix, const TextSink& out) {
  out(fmt::format("{}\n", matrix.size()));
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    // Padded, so that strict readers, which take ten characters, read short names too.
    std::string line = fmt::format("{:<10}", phylip_name(matrix.names()[i]));
    for (std::size_t j = 0; j < matrix.size(); ++j) append_real(line += ' ', matrix.at(i, j));
    out(line += '\n');
  }
}

DistanceTable::DistanceTable(const std::vector<std::string>& names, const Measure& measure,
                             TextSink out)
    : measure_(measure), out_(std::move(out)) {
  std::ranges::transform(names, std::back_inserter(names_), tsv_name);
  out_("name1\tname2\tvalue\t");
  if (measure.metric != Metric::acs) {
    out_("aligned_fraction1\taligned_fraction2\n");
  } else if (measure.sample == 0) {
    out_("mean_ms1\tmean_ms2\tlcf_length\n");
  } else {
    out_("mean_ms1\tmean_ms2\tlcf_at_least\tstderr\n");
  }
}

void DistanceTable::add(std::size_t first, std::size_t second, const Distance& distance) {
  line_ = names_[first];
  line_ += '\t';
  line_ += names_[second];
  add_real(line_, distance.value);
  if (measure_.metric == Metric::acs) {
    for (const double mean : distance.mean_lengths) add_real(line_, mean);
    add_field(line_, distance.longest);
    if (measure_.sample > 0) add_real(line_, distance.standard_error);
  } else {
    for (const double fraction : distance.aligned_fractions) add_real(line_, fraction);
  }
  out_(line_ += '\n');
}

}  // namespace klcf
