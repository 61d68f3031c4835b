#include "core/input/formats/record_collector.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/text_encoding.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// The alphabet is settled at the end of the record that brings the file to this many letters.
constexpr std::size_t census_size = 1 << 20;

/// One bit each, so that the kinds of a whole line can be or-ed together.
enum Kind : std::uint8_t { base = 0, residue = 1, filler = 2, gap = 4, star = 8, foreign = 16 };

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
    made['*'] = star;
    return made;
  }();
  return table;
}

}  // namespace

RecordCollector::RecordCollector(LineReader& lines, const ReadRequest& request, Unit unit,
                                 const Sink& sink, std::size_t expected)
    : lines_(lines),
      request_(request),
      unit_(unit),
      sink_(sink),
      expected_(unit == Unit::file ? expected : 0),
      alphabet_(request.options.alphabet) {}

void RecordCollector::start_record(std::string_view header, std::string_view version) {
  if (records_++ > 0) {
    check_length();
    end_part();
  }
  const std::string_view word =
      header.starts_with(whole_name_mark) ? header.substr(1) : first_word(header);
  std::string name = word.empty()
                         ? request_.name + (records_ == 1 ? "" : fmt::format("_{}", records_))
                         : lines_.decode_name(word);
  constexpr std::size_t most_compared = 1 << 20;
  if (!request_.per_record && records_ <= most_compared &&
      !name_hashes_.insert(std::hash<std::string>()(name)).second) {
    repeated_names_.add(name);
  }
  if (unit_ != Unit::file || pending_.empty()) {
    const std::string versioned = version.empty() ? name : fmt::format("{}.{}", name, version);
    const std::string_view title = std::string_view(word.end(), header.end()).substr(0, 1000);
    pending_.push_back(
        {GenomeBuilder(expected_, request_.for_each),
         {lines_.line(), name, versioned, std::string(trimmed(versioned + as_utf8(title)))}});
    held_bytes_ += 2 * Text::margin + 3 * name.size() + title.size();
  }
  held_bytes_ += name.size() + 2 * sizeof(Record);
  check_room(lines_.label(), 0, held_bytes_, request_);
  pending_.back().builder.start_record(std::move(name));
}

std::size_t RecordCollector::add_line() {
  std::size_t characters = 0;
  do {
    const std::string_view piece = takes_bytes() ? lines_.piece() : trimmed(lines_.piece());
    characters += piece.size();
    add_letters(piece);
  } while (lines_.next_piece());
  return characters;
}

void RecordCollector::add_lines_of_bases() {
  for (std::string_view bases; !(bases = lines_.take_lines_of_bases()).empty();) append(bases);
}

void RecordCollector::add_letters(std::string_view piece) {
  if (are_bases(bytes_in(piece))) return append(piece);
  const auto& kind_of = kinds();
  unsigned seen = 0;
  for (const unsigned char c : piece) seen |= kind_of[c];
  if (takes_bytes() || seen == base || (seen == residue && stray_)) return append(piece);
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
    gaps_ += kind == gap ? 1 : 0;
    has_stars_ = has_stars_ || kind == star;
    if (kind <= residue || kind == star) cleaned_ += static_cast<char>(c);
  }
  append(cleaned_);
}

void RecordCollector::append(std::string_view letters) {
  if (unit_ == Unit::excerpt && pending_.back().builder.size() >= census_size && !letters.empty()) {
    Heading heading = pending_.back().heading;
    end_part();
    Pending& next =
        pending_.emplace_back(Pending{GenomeBuilder(2 * census_size), std::move(heading), true});
    next.builder.start_record(next.heading.name);
  }
  GenomeBuilder& builder = pending_.back().builder;
  held_bytes_ += letters.size();
  check_room(lines_.label(), builder.size() + letters.size(), held_bytes_, request_);
  builder.append(letters);
  letters_ += letters.size();
  lines_.credit(letters.size());
}

void RecordCollector::check_length() {
  const std::size_t length = letters_ + gaps_ - std::exchange(record_start_, letters_ + gaps_);
  if (const auto stated = std::exchange(stated_, {}); stated && *stated != length) {
    misstated_.add(fmt::format("{} has {} letters where its header says {}",
                               pending_.back().builder.records().back().name, length, *stated));
  }
}

/// At the end of a record or of an excerpt.
void RecordCollector::end_part() {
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
      census +=
          LetterCensus(builder.letters(record).subspan(
                           part.start, std::min<std::size_t>(part.size(), census_size / parts)),
                       "Ii*");
    }
    census_ += census;
    const bool dna = census.likeliest() == Alphabet::dna;
    if (census.is_sure() && dna && census.fits_dna() && !dna_record_) dna_record_ = record.name;
    if (first_stray) stray_->in_protein = census.is_sure() && !dna;
  }
  if (alphabet_ || letters_ >= census_size) settle_alphabet();
  // Records wait until they are enough for threads to share.
  const std::size_t batch = std::min<std::size_t>(request_.memory / 64, 2 << 20);
  if (alphabet_ && unit_ != Unit::file && held_bytes_ >= batch) deliver();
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
  if (std::exchange(has_stars_, false) && alphabet_ == Alphabet::dna) {
    for (Pending& part : pending_) {
      const std::size_t stars = part.builder.erase('*');
      gaps_ += stars;
      letters_ -= stars;
    }
  }
  sink_(pending_, alphabet_.value_or(Alphabet::dna));
  pending_.clear();
  held_bytes_ = 0;
}

void RecordCollector::finish() {
  if (records_ == 0) return;
  check_length();
  end_part();
  settle_alphabet();
  deliver();
  if (gaps_ > 0) {
    lines_.warn(
        0, fmt::format("removed {} alignment gap{}; positions count the letters that remain", gaps_,
                       gaps_ == 1 ? "" : "s"));
  }
  if (misstated_.count() > 0) {
    lines_.warn(0, fmt::format("{}; is the file damaged?", misstated_.text()));
  }
  if (repeated_names_.count() > 0) {
    lines_.warn(0, fmt::format("records share a name, so results cannot tell them apart: {}",
                               repeated_names_.text()));
  }
}

}  // namespace klcf
