// The bytes of a pack, which ../formats.md describes. Every later release must read them.
#pragma once

#include <bit>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "core/aligned/screen/sketch.hpp"
#include "core/storage/store/run.hpp"

namespace klcf {

static_assert(std::endian::native == std::endian::little, "a pack's numbers are little-endian");

inline constexpr std::string_view pack_magic = "\x89klcfpk\n";
inline constexpr std::uint32_t pack_version = 1;

/// A genome in a pack's directory.
struct PackedGenome {
  std::string name;
  Roster::Entry entry{};
  Position bases = 0;  ///< The letters that are not N.
  Position records = 0;
  HashLimit limit = 0;       ///< The index has all its words below this.
  std::uint64_t offset = 0;  ///< Of its first section of letters.
  std::uint64_t sections = 0;
};

/// The last section.
struct PackFooter {
  std::uint64_t directory;   ///< Its offset.
  std::uint64_t page_table;  ///< Its offset.
  std::uint32_t genomes;
  std::uint32_t alphabet;
  std::uint32_t weight;     ///< Of the index's words, or 0 if there is none.
  std::uint32_t page_bits;  ///< The top bits of a mixed hash that choose its page.
};

struct PackEntry {
  Flanks flanks;
  std::uint32_t tag;  ///< The rest of the mixed hash, above the genome's number.
};

template <class Value>
requires std::has_unique_object_representations_v<Value>
void put(std::string& bytes, const Value& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof(Value));
}

inline void put_text(std::string& bytes, std::string_view text) {
  put(bytes, static_cast<std::uint32_t>(text.size()));
  bytes += text;
}

/// A section is its size, its content, and a checksum that is seeded with where it belongs.
inline constexpr std::size_t section_overhead = 16;

inline std::uint64_t section_sum(std::string_view content, std::uint64_t seed) {
  return checksum_of(std::as_bytes(std::span(content)), seed);
}

/// Takes values from the front of a section. Throws Error at its end.
class SectionReader {
 public:
  SectionReader(std::string_view bytes, std::string_view label) : bytes_(bytes), label_(label) {}

  template <class Value>
  Value take() {
    Value value{};
    std::memcpy(&value, take_bytes(sizeof(Value)).data(), sizeof(Value));
    return value;
  }

  std::string_view take_text() { return take_bytes(take<std::uint32_t>()); }

  std::string_view take_bytes(std::size_t count) {
    require(count <= bytes_.size());
    return std::exchange(bytes_, bytes_.substr(count)).substr(0, count);
  }

  void require(bool is_sound) const {
    if (!is_sound) fail_as_damaged(label_);
  }

  [[noreturn]] static void fail_as_damaged(std::string_view label);

 private:
  std::string_view bytes_;
  std::string_view label_;
};

}  // namespace klcf
