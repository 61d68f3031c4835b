#pragma once

#include "core/base/sequence/text.hpp"
#include "core/base/system/for_each.hpp"
#include "klcf/options.hpp"
#include "klcf/results.hpp"

namespace klcf {

/// What a query is compared with. Against itself, no letter matches in its own place.
enum class Against : bool { other, itself };

/// The genome that is searched: its forward strand and, where wanted, the reverse complement of
/// the whole after it. So no engine needs to know about strands.
class Target {
 public:
  /// Throws Error if the strands together exceed max_genome_size.
  Target(const Text& forward, Strands strands, const ForEach& for_each = in_order,
         Against against = Against::other);
  /// One strand by itself.
  Target(const Text& forward, Strand strand, const ForEach& for_each,
         Against against = Against::other);

  [[nodiscard]] const Text& text() const { return text_; }
  /// Of the forward strand, which is 0 if it is left out.
  [[nodiscard]] Position strand_size() const { return strand_size_; }
  /// As in Pair.
  [[nodiscard]] bool is_self() const { return is_self_; }

  /// How often each code occurs, wildcards aside.
  [[nodiscard]] const Histogram& composition() const { return composition_; }

  /// Where the `length` letters from `start` of text() lie in the genome.
  [[nodiscard]] Location locate(Position start, Position length) const;

  /// A position's place in the order that breaks ties: the forward strand first, then by forward
  /// coordinate. It is its own inverse.
  [[nodiscard]] Position tie_rank(Position p) const {
    return p < strand_size_ ? p : text_.size() - 1 - (p - strand_size_);
  }

 private:
  Target(const Text& forward, bool has_forward, bool has_reverse, const ForEach& for_each,
         Against against);

  bool is_self_;
  Position strand_size_;
  Text text_;
  Histogram composition_;
};

/// 2 for DNA on both strands, else 1.
constexpr std::size_t strand_count(Alphabet alphabet, Strands strands) {
  return alphabet == Alphabet::dna && strands == Strands::both ? 2 : 1;
}

/// Throws Error if a genome of this size is too large to be a Target.
void check_target_size(std::string_view name, std::size_t size, std::size_t strands);

}  // namespace klcf
