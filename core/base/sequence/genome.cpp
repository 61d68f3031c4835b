#include "klcf/genome.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/sequence/genome_builder.hpp"
#include "core/base/strings/option_names.hpp"
#include "klcf/error.hpp"

namespace klcf {

struct Genome::Content {
  std::vector<Record> records;
  Text text;
};

namespace {

/// Spare capacity adds up over a collection. In a huge genome it is not worth a second copy.
constexpr std::size_t trimmed_below = std::size_t{1} << 26;

Genome from_sequences(std::string name, const std::vector<Sequence>& sequences,
                      std::optional<Alphabet> wanted) {
  GenomeBuilder builder;
  LetterCensus census;
  for (const Sequence& sequence : sequences) {
    if (builder.size() + sequence.letters.size() > max_genome_size) {
      throw Error(fmt::format("{} has more than {} letters", name, max_genome_size));
    }
    builder.start_record(sequence.name);
    builder.append(sequence.letters);
    if (!wanted) census += LetterCensus(builder.letters(builder.records().back()));
  }
  const Alphabet alphabet = wanted.value_or(census.likeliest());
  for (const Sequence& sequence : sequences) {
    if (are_bases(bytes_in(sequence.letters))) continue;
    const auto* const stray = std::ranges::find_if_not(
        sequence.letters, [&](char letter) { return has_letter(alphabet, letter); });
    if (stray != sequence.letters.end()) {
      throw Error(fmt::format("{}, position {}: {} is not a {} letter", sequence.name,
                              stray - sequence.letters.begin(), describe_letter(*stray),
                              name_of(alphabet)));
    }
  }
  return std::move(builder).finish(std::move(name), alphabet);
}

}  // namespace

Genome::Genome(std::string name, std::shared_ptr<const Content> content)
    : name_(std::move(name)), content_(std::move(content)) {}

Genome::Genome(std::string name, const std::vector<Sequence>& sequences,
               std::optional<Alphabet> alphabet)
    : Genome(from_sequences(std::move(name), sequences, alphabet)) {}

Genome::Genome(const std::string& name, std::string_view letters, std::optional<Alphabet> alphabet)
    : Genome(from_sequences(name, {{name, letters}}, alphabet)) {}

Alphabet Genome::alphabet() const { return content_->text.alphabet(); }
std::span<const Record> Genome::records() const { return content_->records; }
Position Genome::size() const { return content_->text.size(); }

std::string Genome::letters(Position start, Position count) const {
  if (start > size() || count > size() - start) {
    throw Error(fmt::format("{} has only {} letters", name_, size()));
  }
  std::string spelt(count, '\0');
  std::ranges::transform(text().codes().subspan(start, count), spelt.begin(),
                         [kind = alphabet()](Code code) { return letter_of(code, kind); });
  return spelt;
}

Genome Genome::renamed(std::string name) const { return {std::move(name), content_}; }

const Text& Genome::text() const { return content_->text; }

GenomeBuilder::GenomeBuilder(std::size_t expected, const ForEach& for_each)
    : letters_(allocate_codes(expected)) {
  if (expected < trimmed_below) populate(letters_, for_each);

  letters_.resize(Text::margin);
}

void GenomeBuilder::start_record(std::string name) {
  records_.push_back({std::move(name), static_cast<Position>(size()), 0});
}

void GenomeBuilder::append(std::string_view letters) {
  const std::size_t used = letters_.size();
  const std::size_t needed = used + letters.size() + Text::margin;
  if (needed > letters_.capacity()) letters_.reserve(needed + needed / 2);
  letters_.resize(used + letters.size());
  letters.copy(reinterpret_cast<char*>(letters_.data() + used), letters.size());
  records_.back().length += static_cast<Position>(letters.size());
}

std::size_t GenomeBuilder::erase(char letter) {
  Code* const first = letters_.data() + Text::margin;
  Position kept = 0;
  for (Record& record : records_) {
    const Position start = kept;
    for (const Code c : letters(record)) {
      if (c != static_cast<Code>(letter)) first[kept++] = c;
    }
    record.offset = start;
    record.length = kept - start;
  }
  const std::size_t erased = size() - kept;
  letters_.resize(Text::margin + kept);
  return erased;
}

Genome GenomeBuilder::finish(std::string name, Alphabet alphabet, const ForEach& for_each) && {
  std::vector<Position> bounds{0};
  for (const Record& record : records_) bounds.push_back(record.offset + record.length);

  const bool trims = size() < trimmed_below && letters_.capacity() > letters_.size() / 8 * 9;
  LargeVector<Code> exact = trims ? allocate_codes(size()) : LargeVector<Code>();
  Code* codes = (trims ? exact : letters_).data() + Text::margin;
  const Interval all{0, static_cast<Position>(size())};
  std::vector<Ambiguities> by_slice(divide_up(all.size(), 1 << 19));
  for_each(by_slice.size(), [&](std::size_t s) {
    const Interval slice = all.part(s, by_slice.size());
    const std::span letters = std::span(letters_).subspan(Text::margin + slice.start, slice.size());
    if (alphabet == Alphabet::dna) by_slice[s] = ambiguities_in(letters, slice.start);
    encode(letters, alphabet, codes + slice.start);
  });
  Ambiguities ambiguities;
  for (const Ambiguities& some : by_slice) std::ranges::copy(some, back_inserter(ambiguities));
  if (trims) letters_ = std::move(exact);
  Text text(alphabet, std::move(letters_), std::move(bounds), for_each, std::move(ambiguities));
  return {std::move(name),
          std::make_shared<Genome::Content>(Genome::Content{std::move(records_), std::move(text)})};
}

std::string describe_letter(unsigned char letter) {
  if (letter >= ' ' && letter <= '~') return fmt::format("'{}'", static_cast<char>(letter));
  return fmt::format("byte 0x{:02X}", letter);
}

}  // namespace klcf
