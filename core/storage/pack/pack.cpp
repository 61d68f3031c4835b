#include "core/storage/pack/pack.hpp"

#include <fmt/format.h>

#include "core/storage/pack/letters.hpp"
#include "klcf/error.hpp"

namespace klcf {

void SectionReader::fail_as_damaged(std::string_view label) {
  throw Error(
      fmt::format("{} is a damaged or unfinished pack; copy it again, or make it anew", label));
}

class Pack::Fasta : public BlockSource {
 public:
  Fasta(std::shared_ptr<const Pack> pack, const PackedGenome& genome)
      : pack_(std::move(pack)),
        offset_(genome.offset),
        sections_(genome.sections),
        left_{genome.records, genome.entry.size} {}

 private:
  void make_block(std::string& block) override {
    if (sections_ == 0) return;
    const std::string_view content = pack_->read_section(offset_, buffer_);
    const auto [records, letters] = unpack_letters({content, pack_->file_.label}, block);
    pack_->require(records <= left_.records && letters <= left_.letters);
    left_ = {left_.records - records, left_.letters - letters};
    pack_->require(sections_ > 1 || left_.records + left_.letters == 0);
    offset_ += content.size() + section_overhead;
    --sections_;
  }

  std::shared_ptr<const Pack> pack_;
  std::uint64_t offset_;
  std::uint64_t sections_;
  SectionCounts left_;  // Of what the directory states.
  std::string buffer_;
};

namespace {

constexpr std::size_t pack_head_size = pack_magic.size() + sizeof(pack_version);

void check_pack_head(std::string_view bytes, std::string_view label) {
  SectionReader head(bytes, label);
  head.require(head.take_bytes(pack_magic.size()) == pack_magic);
  if (const auto version = head.take<std::uint32_t>(); version != pack_version) {
    throw Error(
        fmt::format("{} has pack format version {}, and this klcf reads up to {}; use a newer klcf",
                    label, version, pack_version));
  }
}

}  // namespace

void Pack::check_start(Input& input) {
  check_pack_head(input.peek(pack_head_size), input.label());
  constexpr std::size_t size_end = pack_head_size + sizeof(std::uint64_t);
  SectionReader first(input.peek(size_end).substr(pack_head_size), input.label());
  const auto size = first.take<std::uint64_t>();
  first.require(size <= 4 * most_section_letters);
  SectionReader rest(input.peek(pack_head_size + section_overhead + size).substr(size_end),
                     input.label());
  const std::string_view content = rest.take_bytes(size);
  rest.require(rest.take<std::uint64_t>() == section_sum(content, pack_head_size));
}

Pack::Pack(RandomAccess file) : file_(std::move(file)) {
  std::string buffer = file_.bytes(0, pack_head_size);
  check_pack_head(buffer, file_.label);
  constexpr std::size_t footer_size = sizeof(PackFooter) + section_overhead;
  require(file_.size >= footer_size);
  footer_ =
      SectionReader(read_section(file_.size - footer_size, buffer), file_.label).take<PackFooter>();
  require(footer_.alphabet <= static_cast<std::uint32_t>(Alphabet::protein) &&
          footer_.page_bits > 0 && footer_.page_bits < 32);

  SectionReader directory(read_section(footer_.directory, buffer), file_.label);
  genomes_.reserve(std::min<std::size_t>(footer_.genomes, buffer.size()));
  while (genomes_.size() < footer_.genomes) {
    genomes_.push_back({std::string(directory.take_text()),
                        {directory.take<Digest>(), directory.take<Position>()},
                        directory.take<Position>(),
                        directory.take<Position>(),
                        directory.take<HashLimit>(),
                        directory.take<std::uint64_t>(),
                        directory.take<std::uint64_t>()});
  }
  // Plans are made from the stated sizes, before any letters are read. Four letters take a byte.
  std::uint64_t end = footer_.directory;
  for (auto genome = genomes_.rbegin(); genome != genomes_.rend(); end = genome++->offset) {
    require(genome->offset <= end &&
            genome->sections <= (end - genome->offset) / section_overhead &&
            genome->records <= genome->sections && genome->entry.size / 4 <= end - genome->offset &&
            genome->entry.size <= genome->sections * most_section_letters &&
            genome->bases <= genome->entry.size);
  }
}

void Pack::require(bool is_sound) const { SectionReader("", file_.label).require(is_sound); }

std::string_view Pack::read_section(std::uint64_t offset, std::string& buffer) const {
  buffer = file_.bytes(offset, sizeof(std::uint64_t));
  return read_section(offset, SectionReader(buffer, file_.label).take<std::uint64_t>(), offset,
                      buffer);
}

std::string_view Pack::read_section(std::uint64_t offset, std::uint64_t size, std::uint64_t seed,
                                    std::string& buffer) const {
  require(offset <= file_.size && size <= file_.size &&
          size + section_overhead <= file_.size - offset);
  buffer.resize(size + section_overhead);
  file_.read(offset, buffer);
  SectionReader section(buffer, file_.label);
  require(section.take<std::uint64_t>() == size);
  const std::string_view content = section.take_bytes(size);
  require(section.take<std::uint64_t>() == section_sum(content, seed));
  return content;
}

std::unique_ptr<ByteSource> Pack::fasta_of(std::uint32_t number) const {
  return std::make_unique<Fasta>(shared_from_this(), genomes_[number]);
}

// A page's checksum is seeded with its number, so it also vouches for the table that leads to it.
void Pack::for_each_holder(
    std::span<const SketchWord> words,
    const std::function<void(const SketchWord&, std::uint32_t, Flanks)>& visit) const {
  const std::uint32_t number_mask = (1U << footer_.page_bits) - 1;
  std::string buffer;
  for (const SketchWord& word : words) {
    const std::uint32_t key = mixed(word.hash);
    const std::uint64_t page = key >> (32 - footer_.page_bits);
    buffer =
        file_.bytes(footer_.page_table + page * sizeof(std::uint64_t), 2 * sizeof(std::uint64_t));
    const auto [start, end] =
        SectionReader(buffer, file_.label).take<std::array<std::uint64_t, 2>>();
    const std::string_view content =
        read_section(start, end - start - section_overhead, page, buffer);
    SectionReader entries(content, file_.label);
    for (std::size_t left = content.size() / sizeof(PackEntry); left > 0; --left) {
      const auto [flanks, tag] = entries.take<PackEntry>();
      if ((tag & ~number_mask) != key << footer_.page_bits) continue;
      require((tag & number_mask) < genomes_.size());
      visit(word, tag & number_mask, flanks);
    }
  }
}

}  // namespace klcf
