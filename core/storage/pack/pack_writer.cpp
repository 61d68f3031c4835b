#include "core/storage/pack/pack_writer.hpp"

#include <algorithm>
#include <utility>

namespace klcf {
namespace {

constexpr std::size_t spilled_words = 1 << 12;

}  // namespace

PackWriter::PackWriter(TextSink out, Alphabet alphabet, Position weight)
    : out_(std::move(out)), footer_{0,      0,        0, static_cast<std::uint32_t>(alphabet),
                                    weight, part_bits} {
  std::string head(pack_magic);
  put(head, pack_version);
  write(head);
  genome_offset_ = offset_;
}

void PackWriter::write(std::string_view bytes) {
  out_(bytes);
  offset_ += bytes.size();
}

void PackWriter::write_section(std::string_view content, std::uint64_t seed) {
  std::string section;
  put(section, std::uint64_t{content.size()});
  put(section += content, section_sum(content, seed));
  write(section);
}

void PackWriter::add_letters(std::string_view content) {
  write_section(content, offset_);
  ++sections_;
}

void PackWriter::end_genome(const PackedGenome& genome, std::span<const SketchWord> words) {
  put_text(directory_, genome.name);
  put(directory_, genome.entry.digest);
  put(directory_, std::array{genome.entry.size, genome.bases, genome.records});
  put(directory_, std::array{genome.limit, std::exchange(genome_offset_, offset_),
                             std::exchange(sections_, 0)});
  for (const SketchWord& word : words) {
    const std::uint32_t key = mixed(word.hash);
    Part& part = parts_[key >> (32 - part_bits)];
    part.latest.push_back({key, footer_.genomes, word.flanks});
    if (part.latest.size() < spilled_words) continue;
    if (!spill_) spill_ = std::make_unique<SpillFile>();
    part.spilled.push_back(spill_->append(
        {reinterpret_cast<const Code*>(part.latest.data()), spilled_words * sizeof(Word)}));
    part.latest.clear();
  }
  words_ += words.size();
  ++footer_.genomes;
}

std::vector<PackWriter::Word> PackWriter::take_sorted(Part& part) const {
  std::vector<Word> words(part.spilled.size() * spilled_words);
  for (std::size_t i = 0; i < part.spilled.size(); ++i) {
    spill_->read(part.spilled[i], {reinterpret_cast<Code*>(&words[i * spilled_words]),
                                   spilled_words * sizeof(Word)});
  }
  std::ranges::copy(std::exchange(part.latest, {}), back_inserter(words));
  std::ranges::stable_sort(words, {},
                           [&](const Word& word) { return word.key >> (32 - footer_.page_bits); });
  return words;
}

void PackWriter::write_index() {
  constexpr std::size_t page_words = 256;  // At most, on average.
  footer_.page_bits =
      std::max<unsigned>({part_bits, static_cast<unsigned>(std::bit_width(footer_.genomes)),
                          std::min<unsigned>(std::bit_width(words_ / page_words), 22)});
  std::string table;
  std::uint64_t page = 0;
  for (Part& part : parts_) {
    const std::vector<Word> words = take_sorted(part);
    auto word = words.begin();
    for (const std::uint64_t last = page + (1U << (footer_.page_bits - part_bits)); page < last;
         ++page) {
      std::string content;
      for (; word != words.end() && word->key >> (32 - footer_.page_bits) == page; ++word) {
        put(content, PackEntry{word->flanks, word->key << footer_.page_bits | word->genome});
      }
      put(table, offset_);
      write_section(content, page);
    }
  }
  put(table, footer_.page_table = offset_);
  write(table);
}

void PackWriter::finish() {
  if (footer_.weight > 0) write_index();
  footer_.directory = offset_;
  write_section(directory_, offset_);
  std::string footer;
  put(footer, footer_);
  write_section(footer, offset_);
}

}  // namespace klcf
