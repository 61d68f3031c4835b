#include "core/io/record_collector.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

/// The alphabet is settled at the end of the record that brings the file to this many letters.
constexpr std::size_t census_size = 1 << 20;

/// One bit each, so that the kinds of a whole line can be or-ed together.
enum Kind : std::uint8_t { base = 0, residue = 1, filler = 2, gap = 4, foreign = 8 };

const std::array<Kind, 256>& kinds() {
  static const auto table = [] {
    std::array<Kind, 256> made{};
    for (std::size_t c = 0; c < made.size(); ++c) {
      if (!has_letter(Alphabet::dna, c)) {
        made[c] = has_letter(Alphabet::protein, c) ? residue : foreign;
      }
    }
    // With the no-break space that web pages use, and the end-of-file mark of DOS.
    for (const unsigned char c : std::string_view("0123456789 \t\v\f\xC2\xA0\x1A")) {
      made[c] = filler;
    }
    for (const unsigned char c : std::string_view("-.~")) made[c] = gap;
    return made;
  }();
  return table;
}

}  // namespace

RecordCollector::RecordCollector(LineReader& lines, const ReadRequest& request,
                                 const GenomeSink& sink, std::size_t expected)
    : lines_(lines),
      request_(request),
      sink_(sink),
      expected_(request.per_record ? 0 : expected),
      alphabet_(request.options.alphabet) {}

void RecordCollector::warn(std::string_view message) const {
  if (request_.options.warning) request_.options.warning(message);
}

void RecordCollector::start_record(std::string_view name) {
  if (records_++ > 0) end_record();
  if (request_.per_record || pending_.empty()) {
    pending_.push_back({GenomeBuilder(expected_, request_.for_each), lines_.line()});
  }
  held_bytes_ += name.size() + (request_.per_record ? 2 * Text::margin : 0) + 2 * sizeof(Record);
  check_room(lines_.label(), 0, held_bytes_, request_);
  const std::string number = records_ == 1 ? "" : fmt::format("_{}", records_);
  pending_.back().builder.start_record(name.empty() ? request_.name + number
                                                    : lines_.decode_name(name, request_.options));
}

std::size_t RecordCollector::add_line() {
  std::size_t characters = 0;
  do {
    const std::string_view piece = takes_bytes() ? lines_.piece() : trimmed(lines_.piece());
    characters += piece.size();
    add_piece(piece);
  } while (lines_.next_piece());
  return characters;
}

void RecordCollector::add_piece(std::string_view piece) {
  if (are_bases({reinterpret_cast<const Code*>(piece.data()), piece.size()})) return append(piece);
  const auto& kind_of = kinds();
  unsigned seen = 0;
  for (const unsigned char c : piece) seen |= kind_of[c];
  if (takes_bytes() || seen == base || (seen == residue && stray_)) {
    append(piece);
    return;
  }
  cleaned_.clear();
  for (const unsigned char c : piece) {
    const Kind kind = kind_of[c];
    if (kind == foreign) {
      lines_.fail(c == '>' ? "a '>' within a sequence line; a header must start its own line"
                           : describe_letter(c) +
                                 " is not a sequence letter; for data that is "
                                 "not DNA or protein, pass --raw");
    }
    if (kind == residue && !stray_) stray_ = {lines_.line(), c};
    if (kind == gap) ++gaps_;
    if (kind <= residue) cleaned_ += static_cast<char>(c);
  }
  append(cleaned_);
}

void RecordCollector::append(std::string_view letters) {
  GenomeBuilder& builder = pending_.back().builder;
  held_bytes_ += letters.size();
  check_room(lines_.label(), builder.size() + letters.size(), held_bytes_, request_);
  builder.append(letters);
  letters_ += letters.size();
  lines_.credit(letters.size());
}

void RecordCollector::end_record() {
  const GenomeBuilder& builder = pending_.back().builder;
  const Record& record = builder.records().back();
  const bool first_stray = stray_ && stray_->record.empty();
  if (first_stray) stray_->record = record.name;
  if (!request_.options.alphabet && (alphabet_ != Alphabet::dna || first_stray)) {
    // Spread over the record, since a chromosome may start with megabases of N.
    LetterCensus census;
    const std::size_t parts = record.length > census_size ? 64 : 1;
    for (std::size_t i = 0; i < parts; ++i) {
      const Interval part = Interval{0, record.length}.part(i, parts);
      census += LetterCensus(builder.letters(record).subspan(
          part.start, std::min<std::size_t>(part.size(), census_size / parts)));
    }
    census_ += census;
    const bool dna = census.likeliest() == Alphabet::dna;
    if (census.is_sure() && dna && census.fits_dna() && !dna_record_) dna_record_ = record.name;
    if (first_stray) stray_->in_protein = census.is_sure() && !dna;
  }
  if (alphabet_ || letters_ >= census_size) settle_alphabet();
  // Records wait until they are enough for threads to share.
  const std::size_t batch = std::min<std::size_t>(request_.memory / 64, 2 << 20);
  if (alphabet_ && request_.per_record && held_bytes_ >= batch) deliver();
}

void RecordCollector::settle_alphabet() {
  if (!alphabet_) alphabet_ = census_.likeliest();
  if (!stray_) return;
  if (dna_record_ && (stray_->in_protein || alphabet_ == Alphabet::protein)) {
    lines_.fail(stray_->line, fmt::format("{} is protein but {} is dna; split the file, or pass "
                                          "--alphabet protein if that is wrong",
                                          stray_->record, *dna_record_));
  }
  if (alphabet_ == Alphabet::dna) {
    lines_.fail(stray_->line, describe_letter(stray_->letter) +
                                  " is not a DNA letter; correct it, or pass --alphabet protein");
  }
}

void RecordCollector::deliver() {
  std::vector<std::optional<Genome>> genomes(pending_.size());
  request_.for_each(genomes.size(), [&](std::size_t i) {
    GenomeBuilder& builder = pending_[i].builder;
    std::string name = request_.per_record ? builder.records().front().name : request_.name;
    genomes[i] = std::move(builder).finish(std::move(name), alphabet_.value_or(Alphabet::dna),
                                           request_.for_each);
  });
  for (std::optional<Genome>& genome : genomes) {
    sink_(*std::exchange(genome, {}), pending_.front().line);
    pending_.pop_front();
  }
  held_bytes_ = 0;
}

void RecordCollector::finish() {
  if (records_ == 0) return;
  end_record();
  settle_alphabet();
  if (gaps_ > 0) {
    warn(fmt::format("{}: removed {} alignment gap{}; positions count the letters that remain",
                     lines_.label(), gaps_, gaps_ == 1 ? "" : "s"));
  }
  deliver();
}

}  // namespace klcf
