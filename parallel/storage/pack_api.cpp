// Writing a pack.
#include <algorithm>
#include <numeric>
#include <utility>

#include "core/aligned/align/thresholds.hpp"
#include "core/storage/pack/letters.hpp"
#include "core/storage/pack/pack_writer.hpp"
#include "klcf/error.hpp"
#include "parallel/base/call.hpp"
#include "parallel/input/make_catalog.hpp"
#include "parallel/storage/pack_files.hpp"

namespace klcf {
namespace {

/// An index for the usual thresholds also serves higher ones.
Sieve pack_sieve() {
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): the defaults have a screen.
  return Sieve::of(pair_defaults).value();
}

class Packer {
 public:
  Packer(const Catalog& catalog, const TextSink& out, const Options& options)
      : catalog_(catalog),
        call_(options),
        writer_(out, catalog.alphabet(),
                catalog.alphabet() == Alphabet::dna ? sieve_.weight() : 0) {}

  /// Genomes that have a file each are encoded at once. The records of one file come in one pass.
  void run(std::size_t memory) {
    const Roster& roster = catalog_.roster();
    std::vector<Member> members(roster.size());
    std::iota(members.begin(), members.end(), 0);
    const std::size_t largest = roster.largest();
    const std::size_t width = std::clamp<std::size_t>(memory / 2 / (4 * largest + (1 << 20)), 1,
                                                      2 * std::size_t{call_.workers.count()});
    const std::vector<std::span<const Member>> files = catalog_.by_file(members);
    std::vector<Encoded> ready(width);
    call_.workers.in_turn(
        files.size(), width,
        [&](std::size_t f) {
          if (files[f].size() == 1) {
            encode(files[f], [&](Encoded genome) { ready[f % width] = std::move(genome); });
          }
        },
        [&](std::size_t f) {
          if (files[f].size() == 1) return write(std::exchange(ready[f % width], {}));
          encode(files[f], [&](const Encoded& genome) { write(genome); });
        });
    writer_.finish();
    call_.finish();
  }

 private:
  struct Encoded {
    PackedGenome genome{};
    std::vector<std::string> sections{};
    Sketch sketch{};
  };

  void encode(std::span<const Member> members, const auto& use) const {
    Encoded next;
    const auto add = [&](Member, const Excerpt& excerpt) {
      next.genome.records += excerpt.opens != nullptr ? 1 : 0;
      pack_letters(excerpt, [&](std::string_view content) { next.sections.emplace_back(content); });
    };
    catalog_.spell(members, add, [&](Member member) {
      next.sketch = sketch_for(member);
      next.genome = {catalog_.roster().names[member], catalog_.roster().entries[member],
                     catalog_.bases(member), next.genome.records, next.sketch.limit};
      use(std::exchange(next, {}));
    });
  }

  [[nodiscard]] Sketch sketch_for(Member member) const {
    if (catalog_.alphabet() != Alphabet::dna ||
        catalog_.roster().entries[member].size > max_genome_size / 2) {
      return {};
    }
    const HashLimit limit = limit_for(catalog_.bases(member));
    const Sketch& held = catalog_.sketch(member);
    if (!held.serves(sieve_.weight(), limit)) {
      return sketch_of(*catalog_.load_strands(member), sieve_.weight(), limit);
    }
    const std::span words = held.below(limit);
    return {held.weight, limit, {words.begin(), words.end()}};
  }

  /// A denser sketch serves smaller queries. A bacterium's takes at most 0.09 bytes a base.
  [[nodiscard]] HashLimit limit_for(Position bases) const {
    const HashLimit lasting = sieve_.lasting_limit(bases);
    return bases < 500'000
               ? lasting
               : std::max(sieve_.limit(bases - bases / 8), std::min(lasting, all_hashes / 135));
  }

  void write(const Encoded& encoded) {
    for (const std::string& content : encoded.sections) writer_.add_letters(content);
    writer_.end_genome(encoded.genome, encoded.sketch.words);
    Meter(call_.reporter, 0.9).one_of(catalog_.roster().size()).done();
  }

  const Catalog& catalog_;
  const Sieve sieve_ = pack_sieve();
  Call call_;
  PackWriter writer_;
};

void pack_catalog(const Catalog& catalog, const TextSink& out, const Options& options,
                  std::size_t memory) {
  if (catalog.roster().size() == 0 || catalog.roster().queries > 0) {
    throw UsageError("a pack needs genomes, and takes no queries");
  }
  if (catalog.alphabet() == Alphabet::bytes) {
    throw UsageError("a pack holds DNA or protein, not bytes");
  }
  Packer(catalog, out, options).run(usable_memory(memory));
}

}  // namespace

Roster pack_files(const CollectionFiles& files, const TextSink& out, const Options& options) {
  CollectionFiles any = files;
  any.has_partner = true;
  const Catalog catalog =
      make_catalog(any, options, {.sieve = pack_sieve(), .aligns = true, .keeps_files = true});
  pack_catalog(catalog, out, options, files.memory);
  return catalog.roster();
}

void write_pack(const CollectionFiles& files, const TextSink& out, const Options& options) {
  pack_files(files, out, options);
}

void write_pack(const std::vector<Genome>& genomes, const TextSink& out, const Options& options) {
  pack_catalog(Collection(genomes).catalog(), out, options, 0);
}

}  // namespace klcf
