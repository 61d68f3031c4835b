#include "core/input/formats/two_bit.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/input/formats/decompress.hpp"

namespace klcf {
namespace {

constexpr std::string_view little_signature = "\x43\x27\x41\x1A";
constexpr std::string_view big_signature = "\x1A\x41\x27\x43";

/// The file is an index of names and offsets, and then the records. Each has its length, its runs
/// of N, its runs of lower case, and four bases to a byte.
class TwoBitSource : public BlockSource {
 public:
  explicit TwoBitSource(Input input) : input_(std::move(input)), is_big_(take(4) == big_signature) {
    const std::uint64_t version = number();
    const std::uint64_t count = number();
    if (version > 1 || count > most_items) fail("a broken header");
    take(4);
    for (std::uint64_t i = 0; i < count; ++i) {
      std::string name = printable(take(number(1)));
      index_.emplace_back(number(version == 0 ? 4 : 8), std::move(name));
    }
    std::ranges::sort(index_, std::greater());
  }

 private:
  static constexpr std::uint64_t most_items = 1 << 24;

  struct Run {
    std::uint64_t start;
    std::uint64_t end;
  };

  [[noreturn]] void fail(const char* cause) const { throw_damaged(input_.label(), "2bit", cause); }

  std::string_view take(std::size_t count) {
    const std::string_view bytes = input_.peek(count);
    if (bytes.size() < count) fail("unexpected end");
    input_.skip(count);
    offset_ += count;
    return bytes;
  }

  void pass(std::uint64_t count) {
    while (count > 0) count -= take(std::min<std::uint64_t>(count, 1 << 16)).size();
  }

  std::uint64_t number(std::size_t width = 4) {
    const std::string_view bytes = take(width);
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < width; ++i) {
      value = value << 8U | static_cast<unsigned char>(bytes[is_big_ ? i : width - 1 - i]);
    }
    return value;
  }

  void start_record(std::uint64_t offset) {
    if (offset < offset_) fail("records that overlap");
    pass(offset - offset_);
    left_ = {0, number()};
    const std::uint64_t runs = number();
    if (runs > most_items) fail("too many runs of N");
    unknown_.clear();
    while (unknown_.size() < runs) unknown_.push_back({number(), 0});
    for (Run& run : unknown_) run.end = run.start + number();
    if (std::ranges::any_of(unknown_, [&](Run run) { return run.end > left_.end; })) {
      fail("a run of N beyond its record");
    }
    std::ranges::sort(unknown_, std::greater(), &Run::start);
    pass(8 * number() + 4);
  }

  void make_block(std::string& text) override {
    if (left_.start == left_.end) {
      if (index_.empty()) return;
      start_record(index_.back().first);
      text = fmt::format(">{}\n", index_.back().second);
      return index_.pop_back();
    }
    const Run line{left_.start, std::min(left_.start + (1 << 16), left_.end)};
    const std::string_view packed = take((line.end - line.start + 3) / 4);
    text.resize(line.end - line.start);
    for (std::size_t i = 0; i < text.size(); ++i) {
      text[i] = "TCAG"[static_cast<unsigned char>(packed[i / 4]) >> (6 - 2 * (i % 4)) & 3U];
    }
    while (!unknown_.empty() && unknown_.back().start < line.end) {
      const Run run = unknown_.back();
      for (auto p = std::max(run.start, line.start); p < std::min(run.end, line.end); ++p) {
        text[p - line.start] = 'N';
      }
      if (run.end > line.end) break;
      unknown_.pop_back();
    }
    text += '\n';
    left_.start = line.end;
  }

  Input input_;
  std::uint64_t offset_ = 0;
  bool is_big_;
  std::vector<std::pair<std::uint64_t, std::string>> index_;  // The next record last.
  std::vector<Run> unknown_;                                  // The same.
  Run left_{0, 0};                                            // Of the record under way.
};

}  // namespace

Input two_bit_as_fasta(Input input) {
  if (input.peek(4) != little_signature && input.peek(4) != big_signature) return input;
  std::string label = input.label();
  return {std::move(label), std::make_unique<TwoBitSource>(std::move(input))};
}

}  // namespace klcf
