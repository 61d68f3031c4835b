#include "parallel/input/intake.hpp"

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {

Intake::Intake(const CollectionFiles& collection, const std::vector<InputFile>& group,
               bool by_record, const Options& options)
    : given(collection),
      per_record(by_record),
      memory(usable_memory(given.memory)),
      warn(given.read.warning ? given.read.warning : options.observer.warning),
      files(std::make_shared<std::vector<SequenceFile>>(find_genome_files(
          group, {{given.read.alphabet, given.read.raw, warn}, given.recursive, per_record}))),
      check_(per_record) {}

ReadRequest Intake::request(const SequenceFile& file, const Warn& note) const {
  return {file.name, {given.read.alphabet, given.read.raw, note}, per_record, memory};
}

// NOLINTNEXTLINE(readability-make-member-function-const): it changes the files.
void Intake::keep_pipes(std::size_t most_bytes) {
  for (SequenceFile& file : *files) {
    ReadRequest checking = request(file, {});
    checking.memory = most_bytes;
    std::size_t records = 0;
    std::size_t letters = 0;
    const std::string label = label_of(file.path());
    file.keep([&](Input input) {
      read_excerpts(std::move(input), checking, [&](const Excerpt& excerpt) {
        if (excerpt.opens != nullptr && per_record) {
          check_genome_count(label, ++records);
          letters = 0;
        }
        letters += excerpt.letters.size();
        check_room(label, letters, letters / 2, checking);
      });
    });
  }
}

std::string Intake::name(const Heading& heading, const std::string& source, bool is_checked) {
  const std::string& own = per_record ? names_.of(heading) : heading.name;
  if (is_checked) check_.add(own, source);
  if (per_record) cut_.add(heading, own);
  return spelt_name(own, given.spelling);
}

void Intake::finish(std::string_view group, std::size_t genomes) const {
  if (genomes == 0) throw Error(fmt::format("the {} hold no genome with a sequence", group));
  cut_.report(warn);
}

EmptyGenomes empty_genomes_of(const Intake& intake) {
  return {intake.given.skip_empty ? EmptyGenomes::skip : EmptyGenomes::offer_to_skip, intake.warn};
}

void check_genome_count(std::string_view label, std::size_t records) {
  constexpr std::size_t most = 2'000'000;
  if (records <= most) return;
  throw Error(fmt::format("{} has more than {} records, the most genomes in a run", label, most));
}

}  // namespace klcf
