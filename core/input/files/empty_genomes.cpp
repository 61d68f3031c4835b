#include "core/input/files/empty_genomes.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {

Content content_of(const Text& text) {
  if (text.size() == 0) return Content::nothing;
  const auto is_unknown = [&](Code code) { return is_wildcard(code, text.alphabet()); };
  return std::ranges::all_of(text.codes(), is_unknown) ? Content::unknown : Content::sequence;
}

Content content_of(std::string_view letters, Alphabet alphabet) {
  if (letters.empty()) return Content::nothing;
  const auto is_unknown = [&](Code letter) {
    encode({&letter, 1}, alphabet, &letter);
    return is_wildcard(letter, alphabet);
  };
  return std::ranges::all_of(bytes_in(letters), is_unknown) ? Content::unknown : Content::sequence;
}

bool EmptyGenomes::admits(std::string_view source, Content content) {
  if (content == Content::sequence) return true;
  (content == Content::nothing ? empty_ : unknown_).add(source);
  return content == Content::unknown && policy_ != skip;
}

void EmptyGenomes::finish() const {
  const auto has = [](const Some& some) { return some.count() == 1 ? "has" : "have"; };
  const auto it = [](const Some& some) { return some.count() == 1 ? "it" : "them"; };
  if (empty_.count() > 0 && policy_ != skip) {
    throw Error(fmt::format(
        "{} {} no sequence{}", empty_.text(), has(empty_),
        policy_ == refuse ? "" : fmt::format("; remove {} or pass --skip-empty", it(empty_))));
  }
  if (!warn_) return;
  if (empty_.count() > 0) {
    warn_(fmt::format("skipped {}, which {} no sequence", empty_.text(), has(empty_)));
  }
  if (unknown_.count() == 0) return;
  constexpr std::string_view only_n = "only N or other unknown letters";
  if (policy_ == skip) {
    return warn_(fmt::format("skipped {}, which {} {}", unknown_.text(), has(unknown_), only_n));
  }
  warn_(fmt::format("{} {} {}, so the results for {} mean nothing{}", unknown_.text(),
                    has(unknown_), only_n, it(unknown_),
                    policy_ == refuse ? "" : fmt::format("; --skip-empty skips {}", it(unknown_))));
}

}  // namespace klcf
