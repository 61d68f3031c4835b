#include "core/storage/pack/letters.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"

namespace klcf {
namespace {

constexpr std::string_view packed_bases = "ACGT";
constexpr std::uint8_t opens_record = 1;
constexpr std::uint8_t is_two_bit = 2;
constexpr std::uint8_t is_whole_name = 4;  // The header is the name, though it has several words.
constexpr std::uint8_t no_base = 4;

/// Of one letter that is no base.
struct LetterRun {
  std::uint32_t start;
  std::uint32_t length_and_letter;  ///< The letter is the low byte.
};

constexpr auto base_numbers = [] {
  std::array<std::uint8_t, 256> numbers{};
  numbers.fill(no_base);
  for (std::uint8_t base = 0; base < no_base; ++base) {
    numbers[packed_bases[base]] = numbers[packed_bases[base] | ' '] = base;
  }
  return numbers;
}();

constexpr auto four_bases = [] {
  std::array<std::array<char, 4>, 256> spelt{};
  for (unsigned i = 0; i < 4 * spelt.size(); ++i) {
    spelt[i / 4][i % 4] = packed_bases[i / 4 >> 2 * (i % 4) & 3U];
  }
  return spelt;
}();

std::uint8_t in_upper_case(std::uint8_t letter) {
  return letter >= 'a' && letter <= 'z' ? letter - ('a' - 'A') : letter;
}

/// Two bits for each letter, and then the runs of others.
std::string two_bit_form(std::span<const Code> letters) {
  std::string bytes(divide_up(letters.size(), 4), '\0');
  std::uint8_t seen = 0;
  for (std::size_t first = 0; first < letters.size(); first += 4) {
    unsigned byte = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      const std::uint8_t base = first + i < letters.size() ? base_numbers[letters[first + i]] : 0;
      seen |= base;
      byte |= (base & 3U) << 2 * i;
    }
    bytes[first / 4] = static_cast<char>(byte);
  }
  std::vector<LetterRun> runs;
  for (std::uint32_t p = 0; seen >= no_base && p < letters.size();) {
    const std::uint32_t start = p++;
    if (base_numbers[letters[start]] != no_base) continue;
    while (p < letters.size() && letters[p] == letters[start]) ++p;
    runs.push_back({start, (p - start) << 8U | in_upper_case(letters[start])});
  }
  put(bytes, static_cast<std::uint32_t>(runs.size()));
  for (const LetterRun run : runs) put(bytes, run);
  return bytes;
}

}  // namespace

void pack_letters(const Excerpt& excerpt, const std::function<void(std::string_view)>& use) {
  const Heading* opens = excerpt.opens;
  for (std::span rest = bytes_in(excerpt.letters); opens != nullptr || !rest.empty();
       opens = nullptr) {
    const std::span letters = rest.first(std::min(rest.size(), most_section_letters));
    rest = rest.subspan(letters.size());
    const std::string packed = two_bit_form(letters);
    const bool pays = packed.size() < letters.size();
    const bool has_words = opens != nullptr && first_word(opens->name) != opens->name;
    std::string content;
    put(content,
        static_cast<std::uint8_t>((opens != nullptr ? opens_record : 0) | (pays ? is_two_bit : 0) |
                                  (has_words ? is_whole_name : 0)));
    if (opens != nullptr) put_text(content, has_words ? printable(opens->name) : opens->header());
    put(content, static_cast<std::uint32_t>(letters.size()));
    pays ? void(content += packed)
         : void(std::ranges::transform(letters, back_inserter(content), in_upper_case));
    use(content);
  }
}

SectionCounts unpack_letters(SectionReader section, std::string& fasta) {
  const auto flags = section.take<std::uint8_t>();
  const bool opens = (flags & opens_record) != 0;
  if (opens) {
    const std::string_view header = section.take_text();
    section.require(header.find_first_of("\n\r") == std::string_view::npos);
    (((fasta += '>').append((flags & is_whole_name) != 0 ? 1 : 0, whole_name_mark)) += header) +=
        '\n';
  }
  const auto count = section.take<std::uint32_t>();
  section.require(count <= most_section_letters);
  if ((flags & is_two_bit) == 0) {
    (fasta += section.take_bytes(count)) += '\n';
    return {opens ? 1U : 0U, count};
  }
  const std::size_t first = fasta.size();
  const std::span packed = bytes_in(section.take_bytes(divide_up(count, 4)));
  fasta.resize(first + 4 * packed.size());
  char* const letters = fasta.data() + first;
  for (std::size_t i = 0; i < packed.size(); ++i) {
    std::memcpy(letters + 4 * i, four_bases[packed[i]].data(), 4);
  }
  for (auto runs = section.take<std::uint32_t>(); runs > 0; --runs) {
    const auto [start, both] = section.take<LetterRun>();
    section.require(std::size_t{start} + (both >> 8U) <= count);
    std::fill_n(letters + start, both >> 8U, static_cast<char>(both));
  }
  fasta.resize(first + count);
  fasta += '\n';
  return {opens ? 1U : 0U, count};
}

}  // namespace klcf
