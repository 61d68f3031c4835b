#include "core/assays/oligo_roles.hpp"

#include <algorithm>

#include "core/base/strings/names.hpp"

namespace klcf {

namespace {

struct RoleWord {
  std::optional<OligoRole> role;
  std::size_t start = 0;
  std::size_t end = 0;
};

RoleWord role_word_in(std::string_view words) {
  const std::string text = lowered(words);
  // The last such word counts, since a name goes from the assay to the oligo.
  RoleWord found;
  const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  for (auto end = text.begin(); end != text.end();) {
    const auto start = std::find_if(end, text.end(), is_letter);
    end = std::find_if_not(start, text.end(), is_letter);
    std::string_view word(start, end);
    for (const std::string_view noise : {"sequence", "seq", "primer"}) {
      if (word.ends_with(noise)) word.remove_suffix(noise.size());
      if (word.starts_with(noise)) word.remove_prefix(noise.size());
    }
    if (is_among(word, "complement complementary compl comp") && found.role == OligoRole::reverse) {
      return {};
    }
    std::optional<OligoRole> role;
    if (is_among(word, "forward forw fwd fw for f fp left sense")) role = OligoRole::forward;
    if (is_among(word, "reverse rev rv rw r rp right antisense")) role = OligoRole::reverse;
    if (is_among(word, "probe prb p taqman internal")) role = OligoRole::probe;
    if (role) {
      found = {role, static_cast<std::size_t>(start - text.begin()),
               static_cast<std::size_t>(end - text.begin())};
    }
  }
  return found;
}

}  // namespace

std::optional<OligoRole> role_in(std::string_view words) { return role_word_in(words).role; }

std::string assay_in(std::string_view name) {
  constexpr std::string_view separators = " _-.:/";
  const RoleWord word = role_word_in(name);
  if (word.role) name = word.start > 0 ? name.substr(0, word.start) : name.substr(word.end);
  name.remove_prefix(std::min(name.find_first_not_of(separators), name.size()));
  return std::string(name.substr(0, name.find_last_not_of(separators) + 1));
}

}  // namespace klcf
