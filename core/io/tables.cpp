#include "core/io/tables.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/format.h>

#include "core/io/names.hpp"
#include "core/io/numbers.hpp"
#include "core/sequence/text.hpp"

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

/// Pages of a query's positions. append(record, positions, text) gets those of one record, counted
/// from its start.
template <class Append>
Pages position_pages(std::string head, const Genome& query, Append append) {
  const std::size_t count = divide_up(query.size(), Pages::items);
  return {std::move(head), count, [&query, count, append](std::size_t page, std::string& text) {
            const Interval positions = Interval{0, query.size()}.part(page, count);
            query.text().for_each_record(positions, [&](std::size_t r, Interval mine) {
              const Record& record = query.records()[r];
              append(record, Interval{mine.start - record.offset, mine.end - record.offset}, text);
            });
          }};
}

}  // namespace

MatchTable::MatchTable(const Genome& first, const Genome& second, Kind kind, TextSink out)
    : sides_{{{first}, {second}}}, kind_(kind), out_(std::move(out)) {
  for (auto& [genome, names] : sides_) {
    for (const Record& record : genome.records()) {
      names.push_back(kind == paf ? printable(record.name) : tsv_name(record.name));
    }
    names.emplace_back();  // A genome without records still has its match of length 0.
  }
  if (kind == tsv) out_("length\tmismatches\tstrand\tname1\tstart1\tend1\tname2\tstart2\tend2\n");
}

void MatchTable::add(const Match& match) {
  const auto add_side = [&](const Side& side, Location place) {
    if (kind_ == tsv) return add_place(line_, side.names[place.record], place.start, match.length);
    line_ += side.names[place.record];
    add_field(line_, side.genome.records()[place.record].length);
    add_field(line_, place.start);
    add_field(line_, place.start + match.length);
  };
  line_.clear();
  const auto end = std::back_inserter(line_);
  const char sign = sign_of(match.second.strand);
  if (kind_ == tsv) fmt::format_to(end, "{}\t{}\t{}", match.length, match.mismatches, sign);
  add_side(sides_[0], match.first);
  if (kind_ == paf) fmt::format_to(end, "\t{}\t", sign);
  add_side(sides_[1], match.second);
  if (kind_ == paf) {
    fmt::format_to(end, "\t{0}\t{1}\t255\tNM:i:{2}\tcg:Z:{1}M", match.length - match.mismatches,
                   match.length, match.mismatches);
  }
  out_(line_ += '\n');
}

SiteTable::SiteTable(const std::vector<Pattern>& patterns, Kind kind, TextSink out)
    : kind_(kind), out_(std::move(out)) {
  for (const Pattern& pattern : patterns) {
    patterns_.push_back(kind == bed ? phylip_name(pattern.name) : tsv_name(pattern.name));
  }
  if (kind == tsv) out_("pattern\tgenome\trecord\tstrand\tstart\tend\tmismatches\tsite\n");
  if (kind == summary) out_("pattern\tgenome\thits\tfewest_mismatches\n");
}

const std::string& SiteTable::safe(Name& last, std::string_view name) const {
  if (last.safe.empty() || name != last.given) {
    last = {std::string(name), kind_ == bed ? bed_name(name) : tsv_name(name)};
  }
  return last.safe;
}

void SiteTable::add(const Site& site) {
  const auto add_text = [&](std::string_view text) { (line_ += '\t') += text; };
  const char sign = sign_of(site.strand);
  if (kind_ == bed) {
    line_ = safe(record_, site.record);
    add_field(line_, site.start);
    add_field(line_, site.end);
    add_text(patterns_[site.pattern]);
    add_field(line_, site.mismatches);
    add_text({&sign, 1});
  } else {
    line_ = patterns_[site.pattern];
    add_text(safe(genome_, site.genome));
    add_text(safe(record_, site.record));
    add_text({&sign, 1});
    add_field(line_, site.start);
    add_field(line_, site.end);
    add_field(line_, site.mismatches);
    bool is_plain = true;  // Only bytes can be anything else.
    for (const char c : site.letters) is_plain &= static_cast<unsigned char>(c - 'A') <= 'z' - 'A';
    add_text(is_plain ? site.letters : tsv_name(site.letters));
  }
  out_(line_ += '\n');
}

void SiteTable::add(const SiteCount& count) {
  line_ = patterns_[count.pattern];
  (line_ += '\t') += safe(genome_, count.genome);
  add_field(line_, count.hits);
  count.fewest_mismatches ? add_field(line_, *count.fewest_mismatches) : void(line_ += "\t.");
  out_(line_ += '\n');
}

Pages statistics_pages(const MatchingStatistics& statistics, const Genome& query,
                       const Genome& target, bool witness) {
  std::vector<std::string> target_names;
  for (const Record& record : target.records()) target_names.push_back(tsv_name(record.name));
  target_names.emplace_back();  // A target without records still has its lengths of 0.

  const auto append = [&statistics, witness, target_names](const Record& record, Interval positions,
                                                           std::string& text) {
    const std::string name = tsv_name(record.name);
    for (Position p = positions.start; p < positions.end; ++p) {
      const Position length = statistics[record.offset + p];
      text += name;
      add_field(text, p);
      add_field(text, length);
      if (witness) {
        const Location place = statistics.witnesses[record.offset + p];
        text += '\t';
        text += sign_of(place.strand);
        add_place(text, target_names[place.record], place.start, length);
      }
      text += '\n';
    }
  };
  return position_pages(witness ? "name\tposition\tlength\tstrand\tname2\tstart2\tend2\n"
                                : "name\tposition\tlength\n",
                        query, append);
}

Pages bedgraph_pages(const MatchingStatistics& statistics, const Genome& query) {
  // A run belongs to the page that it starts on.
  const auto append = [&statistics](const Record& record, Interval starts, std::string& text) {
    const std::string name = bed_name(phylip_name(record.name));
    const auto lengths = std::span(statistics.lengths).subspan(record.offset, record.length);
    for (Position start = starts.start; start < starts.end; ++start) {
      if (start > 0 && lengths[start - 1] == lengths[start]) continue;
      Position end = start;
      while (end < lengths.size() && lengths[end] == lengths[start]) ++end;
      text += name;
      add_field(text, start);
      add_field(text, end);
      add_field(text, lengths[start]);
      text += '\n';
    }
  };
  return position_pages("", query, append);
}

Pages phylip_pages(const DistanceMatrix& matrix) {
  const Interval rows{0, static_cast<Position>(matrix.size())};
  const std::size_t count =
      std::min(matrix.size(), divide_up(matrix.size() * matrix.size(), Pages::items));
  const auto append = [&matrix, rows, count](std::size_t page, std::string& text) {
    const Interval mine = rows.part(page, count);
    for (std::size_t i = mine.start; i < mine.end; ++i) {
      // Padded, so that strict readers, which take ten characters, read short names too.
      text += fmt::format("{:<10}", phylip_name(matrix.names()[i]));
      for (std::size_t j = 0; j < matrix.size(); ++j) append_real(text += ' ', matrix.at(i, j));
      text += '\n';
    }
  };
  return {fmt::format("{}\n", matrix.size()), count, append};
}

PairRows::PairRows(const std::vector<std::string>& names, TextSink out) : out_(std::move(out)) {
  std::ranges::transform(names, std::back_inserter(names_), tsv_name);
}

std::string& PairRows::start_row(std::size_t first, std::size_t second) {
  line_ = names_[first];
  line_ += '\t';
  return line_ += names_[second];
}

DistanceTable::DistanceTable(const std::vector<std::string>& names, const Measure& measure,
                             TextSink out)
    : PairRows(names, std::move(out)), measure_(measure) {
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
  std::string& line = start_row(first, second);
  add_real(line, distance.value);
  if (measure_.metric == Metric::acs) {
    for (const double mean : distance.mean_lengths) add_real(line, mean);
    add_field(line, distance.longest);
    if (measure_.sample > 0) add_real(line, distance.standard_error);
  } else {
    for (const double fraction : distance.aligned_fractions) add_real(line, fraction);
  }
  out_(line += '\n');
}

IdentityTable::IdentityTable(const std::vector<std::string>& names, Kind kind, TextSink out)
    : PairRows(names, std::move(out)), kind_(kind) {
  out_(fmt::format("{}\tani\taligned_fraction1\taligned_fraction2\ttotal_ani\tsnps{}\tsites\n",
                   kind == pairs ? "name1\tname2" : "name\trepresentative",
                   kind == pairs ? "\tjc" : ""));
}

void IdentityTable::add(std::size_t first, std::size_t second, const Identity& identity) {
  std::string& line = start_row(first, second);
  add_real(line, identity.ani);
  for (const double fraction : identity.aligned_fractions) add_real(line, fraction);
  add_real(line, identity.total_ani);
  add_field(line, identity.snps);
  if (kind_ == pairs) add_real(line, identity.jc);
  add_field(line, identity.sites);
  out_(line += '\n');
}

}  // namespace klcf
