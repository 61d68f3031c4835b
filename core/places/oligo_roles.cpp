#include "core/places/oligo_roles.hpp"

#include <algorithm>

#include "core/io/names.hpp"

namespace klcf {

std::optional<OligoRole> role_in(std::string_view words) {
  const std::string text = lowered(words);
  if (text.find("compl") != std::string::npos) return std::nullopt;
  // The last such word counts, since a name goes from the assay to the oligo.
  std::optional<OligoRole> role;
  const auto is_letter = [](char c) { return c >= 'a' && c <= 'z'; };
  for (auto end = text.begin(); end != text.end();) {
    const auto start = std::find_if(end, text.end(), is_letter);
    end = std::find_if_not(start, text.end(), is_letter);
    std::string_view word(start, end);
    for (const std::string_view noise : {"sequence", "seq", "primer"}) {
      if (word.ends_with(noise)) word.remove_suffix(noise.size());
      if (word.starts_with(noise)) word.remove_prefix(noise.size());
    }
    if (is_among(word, "forward forw fwd fw for f fp left sense")) role = OligoRole::forward;
    if (is_among(word, "reverse rev rv r rp right antisense")) role = OligoRole::reverse;
    if (is_among(word, "probe prb p taqman internal")) role = OligoRole::probe;
  }
  return role;
}

}  // namespace klcf
