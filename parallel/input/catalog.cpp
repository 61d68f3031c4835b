#include "parallel/input/catalog.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/input/formats/genome_reader.hpp"
#include "klcf/error.hpp"
#include "parallel/exact/checks.hpp"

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

Position bases_in(const Text& text) {
  if (text.alphabet() == Alphabet::bytes) return text.size();
  return text.size() -
         static_cast<Position>(std::count(text.data(), text.data() + text.size(), query_wildcard));
}

void Catalog::reserve(std::size_t more) {
  items_.reserve(items_.size() + more);
  roster_.names.reserve(items_.capacity());
  roster_.entries.reserve(items_.capacity());
}

void Catalog::add(std::string name, const std::string& source, Alphabet alphabet,
                  Roster::Entry entry, Item item) {
  if (items_.empty()) std::tie(first_source_, alphabet_) = std::pair(source, alphabet);
  check_alphabets(first_source_, alphabet_, source, alphabet);
  listed_bytes_ += bytes_per_genome + 4 * name.size();
  for (const std::string& record : item.record_names) {
    listed_bytes_ += sizeof(std::string) + record.size();
  }
  held_bytes_ += item.sketch.bytes();
  if (std::holds_alternative<SharedText>(item.place)) held_bytes_ += bytes_of(entry.size);
  if (std::holds_alternative<SharedStrands>(item.place)) {
    held_bytes_ += DoubleStrand::bytes_for(entry.size);
  }
  roster_.names.push_back(std::move(name));
  roster_.entries.push_back(entry);
  items_.push_back(std::move(item));
}

const Pack* Catalog::pack_with(Member member, Position weight, HashLimit limit) const {
  const InPack* own = packed(member);
  return own != nullptr && own->pack->weight() == weight && own->genome().limit >= limit
             ? own->pack.get()
             : nullptr;
}

// The first reading holds letters in a sixteenth of the memory, and sketches in an eighth.
std::size_t Catalog::memory_for(std::size_t least) const {
  return is_cramped_ ? (least - held_bytes_) / 4 * 5 : least;
}

Catalog::Spilled Catalog::spill(const Text& text) {
  if (!spill_) spill_ = std::make_unique<SpillFile>();
  return {spill_->append(text.codes()),
          {text.bounds().begin(), text.bounds().end()},
          text.ambiguities()};
}

Catalog::SharedStrands Catalog::load_strands(Member member) const {
  const auto* strands = std::get_if<SharedStrands>(&items_[member].place);
  return strands != nullptr ? *strands : std::make_shared<const DoubleStrand>(*load(member));
}

SharedText Catalog::load(Member member) const {
  const Place& place = items_[member].place;
  if (const auto* text = std::get_if<SharedText>(&place)) return *text;
  if (const auto* strands = std::get_if<SharedStrands>(&place)) {
    return std::make_shared<const Text>((*strands)->text());
  }
  if (const auto* spilled = std::get_if<Spilled>(&place)) {
    LargeVector<Code> codes = allocate_codes(spilled->bounds.back());
    spill_->read(spilled->offset, std::span(codes).subspan(Text::margin));
    return std::make_shared<const Text>(alphabet_, std::move(codes), spilled->bounds, in_order,
                                        spilled->ambiguities);
  }
  return text_of(read_again(member));
}

Genome Catalog::genome(Member member) const {
  if (has_file(member)) return read_again(member);
  const std::vector<std::string>& names = items_[member].record_names;
  const SharedText text = load(member);
  const std::string letters = text->spelling({0, text->size()});
  std::vector<Sequence> records;
  for (std::size_t r = 0; r < names.size(); ++r) {
    const Interval span{text->bounds()[r], text->bounds()[r + 1]};
    records.push_back({names[r], std::string_view(letters).substr(span.start, span.size())});
  }
  return {roster_.names[member], records, alphabet_};
}

Genome Catalog::read_again(Member member) const {
  const SequenceFile& file = *own_file(member);
  Genome genome = read_whole_file(file.open(), {roster_.names[member], {alphabet_, raw_}});
  if (digest_of(genome.text()) != roster_.entries[member].digest) {
    throw Error(fmt::format("{} changed during the run; start it again", file.path().string()));
  }
  return genome;
}

std::vector<std::span<const Member>> Catalog::by_file(std::span<const Member> members) const {
  std::vector<std::span<const Member>> parts;
  while (!members.empty()) {
    const auto& file = items_[members[0]].file;
    std::size_t count = 1;
    while (file && count < members.size() && items_[members[count]].file == file) ++count;
    parts.push_back(members.first(count));
    members = members.subspan(count);
  }
  return parts;
}

void Catalog::spell(std::span<const Member> members,
                    const std::function<void(Member, const Excerpt&)>& add,
                    const std::function<void(Member)>& end) const {
  const Item& first = items_[members[0]];
  if (!first.file) {
    const Genome whole = genome(members[0]);
    for (const Record& record : whole.records()) {
      const Heading heading{0, record.name, record.name, record.name};
      add(members[0],
          {&heading, whole.text().spelling({record.offset, record.offset + record.length}),
           alphabet_});
    }
    return end(members[0]);
  }

  std::uint32_t records = 0;
  std::size_t letters = 0;
  const auto end_first = [&] {
    if (std::exchange(letters, 0) != roster_.entries[members[0]].size) {
      throw Error(
          fmt::format("{} changed during the run; start it again", first.file->path().string()));
    }
    end(members[0]);
    members = members.subspan(1);
  };
  const auto is_wanted = [&] {
    return !members.empty() && (!first.record || items_[members[0]].record == records - 1);
  };
  read_excerpts(first.file->open(), {first.file->name, {alphabet_, raw_}, first.record.has_value()},
                [&](const Excerpt& excerpt) {
                  if (excerpt.opens != nullptr && first.record && is_wanted()) end_first();
                  records += excerpt.opens != nullptr ? 1 : 0;
                  if (!is_wanted()) return;
                  letters += excerpt.letters.size();
                  add(members[0], excerpt);
                });
  while (!members.empty()) end_first();
}

}  // namespace klcf
