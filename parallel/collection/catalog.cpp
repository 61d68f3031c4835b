#include "parallel/collection/catalog.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/io/genome_reader.hpp"
#include "klcf/error.hpp"
#include "parallel/pair/checks.hpp"

namespace klcf {

SharedText text_of(Genome genome) {
  const auto owner = std::make_shared<const Genome>(std::move(genome));
  return {owner, &owner->text()};
}

std::vector<std::string> Catalog::names_in(const Genome& genome) {
  std::vector<std::string> names;
  std::ranges::transform(genome.records(), back_inserter(names), &Record::name);
  return names;
}

void Catalog::add(std::string name, const std::string& source, Alphabet alphabet,
                  Roster::Entry entry, Place place, RecordNames records) {
  if (places_.empty()) std::tie(first_source_, alphabet_) = std::pair(source, alphabet);
  check_alphabets(first_source_, alphabet_, source, alphabet);
  constexpr std::size_t bookkeeping = 512;
  resident_bytes_ +=
      bookkeeping + (std::holds_alternative<SharedText>(place) ? bytes_of(entry.size) : 0);
  if (std::holds_alternative<Packed>(place)) resident_bytes_ += DoubleStrand::bytes_for(entry.size);
  if (const auto* names = std::get_if<std::vector<std::string>>(&records)) {
    for (const std::string& record : *names) resident_bytes_ += sizeof(std::string) + record.size();
  }
  record_names_.push_back(std::move(records));
  roster_.names.push_back(std::move(name));
  roster_.entries.push_back(entry);
  places_.push_back(std::move(place));
  has_file_.push_back(false);
  sketches_.emplace_back();
}

void Catalog::describe_file(Sketch sketch, std::optional<KnownFile> stamp) {
  has_file_.back() = true;
  resident_bytes_ += sketch.bytes();
  sketches_.back() = std::move(sketch);
  if (stamp && alphabet_ == Alphabet::dna) new_files_.push_back(*std::move(stamp));
}

Catalog::Spilled Catalog::spill(const Text& text) {
  if (!spill_) spill_ = std::make_unique<SpillFile>();
  return {spill_->append(text.codes()), {text.bounds().begin(), text.bounds().end()}};
}

Catalog::Packed Catalog::load_packed(Member member) const {
  const auto* packed = std::get_if<Packed>(&places_[member]);
  return packed != nullptr ? *packed : std::make_shared<const DoubleStrand>(*load(member));
}

SharedText Catalog::load(Member member) const {
  const Place& place = places_[member];
  if (const auto* text = std::get_if<SharedText>(&place)) return *text;
  if (const auto* packed = std::get_if<Packed>(&place))
    return std::make_shared<const Text>((*packed)->text());
  if (const auto* spilled = std::get_if<Spilled>(&place)) {
    LargeVector<Code> codes = allocate_codes(spilled->bounds.back());
    spill_->read(spilled->offset, std::span(codes).subspan(Text::margin));
    return std::make_shared<const Text>(alphabet_, std::move(codes), spilled->bounds);
  }
  return text_of(read_again(member, *std::get<InFile>(place)));
}

Genome Catalog::genome(Member member) const {
  if (const auto* file = std::get_if<InFile>(&record_names_[member]))
    return read_again(member, **file);
  const auto& names = std::get<std::vector<std::string>>(record_names_[member]);
  const SharedText text = load(member);
  std::string letters(text->size(), '\0');
  std::ranges::transform(text->codes(), letters.begin(),
                         [&](Code code) { return letter_of(code, alphabet_); });
  std::vector<Sequence> records;
  for (std::size_t r = 0; r < names.size(); ++r) {
    const Interval span{text->bounds()[r], text->bounds()[r + 1]};
    records.push_back({names[r], std::string_view(letters).substr(span.start, span.size())});
  }
  return {roster_.names[member], records, alphabet_};
}

Genome Catalog::read_again(Member member, const SequenceFile& file) const {
  Genome genome = read_whole_file(file.open(), {roster_.names[member], {alphabet_, raw_}});
  if (digest_of(genome.text()) != roster_.entries[member].digest) {
    throw Error(fmt::format("{} changed during the run; start it again", file.path().string()));
  }
  return genome;
}

}  // namespace klcf
