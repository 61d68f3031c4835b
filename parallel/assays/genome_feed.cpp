#include "parallel/assays/genome_feed.hpp"

#include <utility>

#include "core/assays/spelling.hpp"
#include "core/input/formats/file_names.hpp"
#include "klcf/error.hpp"
#include "parallel/exact/checks.hpp"
#include "parallel/input/intake.hpp"

namespace klcf {
namespace {

/// The search starts with the first genome, whose alphabet the patterns are read in.
class Feed {
 public:
  Feed(const SiteSearch& search, double expected_letters, std::size_t memory, Call& call)
      : search_(search), expected_letters_(expected_letters), memory_(memory), call_(call) {}

  void start_genome(std::string name, const std::string& source, Alphabet alphabet) {
    if (!patterns_) {
      if (search_.needs_dna) check_alphabets("the assays", Alphabet::dna, source, alphabet);
      first_source_ = source;
      patterns_ = std::make_unique<PatternSet>(search_.patterns, alphabet, search_.options,
                                               search_.wanted, search_.constrained);
      finder_ = std::make_unique<SiteFinder>(
          *patterns_, search_.options, search_.wanted.circular, search_.listener,
          search_.sizes.value_or(SiteFinder::sizes_for(*patterns_, call_.workers.count(), memory_)),
          expected_letters_, call_);
    }
    check_alphabets(first_source_, patterns_->alphabet(), source, alphabet);
    finder_->start_genome(std::move(name));
  }

  void start_record(std::string name) { finder_->start_record(std::move(name)); }

  void append(std::string_view letters) {
    // A pipe's size shows only as it is read.
    letters_ += static_cast<double>(letters.size());
    has_warned_ =
        has_warned_ || search_.listener.genome ||
        warn_of_flood(patterns_->density() * std::max(letters_, expected_letters_),
                      "a smaller -k, --exact-start, --exact-end or --summary", call_.reporter);
    finder_->append(letters);
  }

  void finish() {
    if (finder_) finder_->finish();
  }

 private:
  const SiteSearch& search_;
  double expected_letters_;
  std::size_t memory_;
  Call& call_;
  std::string first_source_;
  std::unique_ptr<PatternSet> patterns_;
  std::unique_ptr<SiteFinder> finder_;
  double letters_ = 0;
  bool has_warned_ = false;
};

struct KeptExcerpt {
  std::optional<Heading> opens;
  std::string letters;
  Alphabet alphabet;

  explicit KeptExcerpt(const Excerpt& excerpt)
      : opens(excerpt.opens != nullptr ? std::optional(*excerpt.opens) : std::nullopt),
        letters(excerpt.letters),
        alphabet(excerpt.alphabet) {}
  [[nodiscard]] Excerpt view() const { return {opens ? &*opens : nullptr, letters, alphabet}; }
};

double letters_expected_in(std::span<const SequenceFile> files) {
  constexpr double usual_compression = 3.4;
  double letters = 0;
  for (const SequenceFile& file : files) {
    const bool is_packed = plain_name(file.path()) != file.path().filename() ||
                           kind_of(file.path()) == FileKind::two_bit;
    letters += static_cast<double>(file.size()) * (is_packed ? usual_compression : 1);
  }
  return letters;
}

/// Feeds the genomes of files as they are read, and so holds none of them.
class FileFeed {
 public:
  FileFeed(const SiteSearch& search, const CollectionFiles& files, Call& call)
      : search_(search),
        given_(files),
        call_(call),
        intake_(files, files.inputs, files.per_record, search.options),
        feed_(search, letters_expected_in(*intake_.files), intake_.memory, call),
        empty_(empty_genomes_of(intake_)) {}

  void run() {
    given_.per_record ? learn_names() : name_files();
    const std::size_t batch =
        call_.workers.count() == 1
            ? 1
            : std::clamp<std::size_t>(intake_.memory / 8 / most_kept, 1, 2 * call_.workers.count());
    for (std::span<const SequenceFile> left = *intake_.files; !left.empty();
         left = left.subspan(std::min(batch, left.size()))) {
      read_some(left.first(std::min(batch, left.size())));
    }
    empty_.finish();
    intake_.finish("inputs", admitted_);
    feed_.finish();
  }

 private:
  static constexpr std::size_t most_kept = 16 << 20;
  struct TooLarge : std::exception {};

  void read(const SequenceFile& file, const Warn& warn, const ExcerptSink& sink) const {
    read_excerpts(file.open(warn), intake_.request(file, warn), sink);
  }

  void name_files() {
    for (SequenceFile& file : *intake_.files) {
      file.name = intake_.name({0, file.name}, label_of(file.path()), true);
    }
  }

  /// A record's name depends on all the others, so this takes a pass of its own.
  void learn_names() {
    intake_.keep_pipes(std::string::npos);  // A record of find may outgrow the memory.
    for (const SequenceFile& file : *intake_.files) {
      read(file, {}, [&](const Excerpt& excerpt) {
        if (excerpt.opens != nullptr) intake_.learn(*excerpt.opens);
        call_.reporter.advance(0);
      });
    }
  }

  /// Small files are read at once, and the others as they are searched.
  void read_some(std::span<const SequenceFile> files) {
    std::vector<std::optional<std::vector<KeptExcerpt>>> kept(files.size());
    const auto keep = [&](std::size_t i, const Warn& warn) {
      if (files.size() == 1 || !files[i].can_reopen() || files[i].size() > most_kept) return;
      std::vector<KeptExcerpt> excerpts;
      std::vector<std::string> warnings;
      std::size_t bytes = 0;
      try {
        read(
            files[i], [&](std::string_view message) { warnings.emplace_back(message); },
            [&](const Excerpt& excerpt) {
              if ((bytes += excerpt.letters.size() + 2 * sizeof(KeptExcerpt)) > most_kept) {
                throw TooLarge();
              }
              excerpts.emplace_back(excerpt);
            });
      } catch (const TooLarge&) {
        return;
      }
      std::ranges::for_each(warnings, warn);
      kept[i] = std::move(excerpts);
    };
    read_in_parallel(files, call_.workers, intake_.memory, intake_.warn, keep, [&](std::size_t i) {
      const ExcerptSink take = [&](const Excerpt& excerpt) { add(files[i], excerpt); };
      genome_ = {files[i].name, label_of(files[i].path())};
      if (const auto excerpts = std::exchange(kept[i], {})) {
        for (const KeptExcerpt& excerpt : *excerpts) take(excerpt.view());
      } else {
        read(files[i], intake_.warn, take);
      }
      end_genome();
    });
  }

  void add(const SequenceFile& file, const Excerpt& excerpt) {
    if (given_.per_record && excerpt.opens != nullptr) {
      if (genome_.has_records) end_genome();
      const Heading& heading = *excerpt.opens;
      const std::string source = describe_source(file.path(), heading.line, heading.name);
      genome_ = {intake_.name(heading, source, intake_.clashes(heading)), source};
    }
    genome_.has_records = true;
    if (genome_.content != Content::sequence) {
      genome_.content = std::max(genome_.content, content_of(excerpt.letters, excerpt.alphabet));
    }
    // A genome waits until it is known to take part.
    if (genome_.content == Content::sequence ||
        (genome_.content == Content::unknown && !given_.skip_empty)) {
      release();
      pass_on(excerpt);
    } else {
      genome_.waiting.emplace_back(excerpt);
    }
    call_.reporter.advance(0);
  }

  void release() {
    for (const KeptExcerpt& excerpt : std::exchange(genome_.waiting, {})) pass_on(excerpt.view());
  }

  void pass_on(const Excerpt& excerpt) {
    if (is_doomed_) return;
    if (!std::exchange(genome_.is_started, true)) {
      if (admitted_++ == 0 && !given_.read.alphabet) check_patterns(excerpt.alphabet);
      feed_.start_genome(genome_.name, genome_.source, excerpt.alphabet);
    }
    if (excerpt.opens != nullptr) feed_.start_record(excerpt.opens->name);
    feed_.append(excerpt.letters);
  }

  void end_genome() {
    const bool takes_part = empty_.admits(genome_.source, genome_.content);
    is_doomed_ = is_doomed_ || (!takes_part && !given_.skip_empty);
  }

  /// Bases are amino acids too, so primers would be searched in proteins without a word.
  void check_patterns(Alphabet alphabet) const {
    const auto is_dna = [](const Pattern& pattern) {
      return bare_letters(pattern.letters, Alphabet::dna).find_first_not_of("ACGTUN") ==
             std::string::npos;
    };
    if (alphabet != Alphabet::protein || search_.patterns.empty() ||
        !std::ranges::all_of(search_.patterns, is_dna)) {
      return;
    }
    check_alphabets(fmt::format("the pattern {}", search_.patterns[0].name), Alphabet::dna,
                    genome_.source, alphabet);
  }

  struct Current {
    std::string name{};
    std::string source{};
    Content content = Content::nothing;
    bool has_records = false;
    bool is_started = false;
    std::vector<KeptExcerpt> waiting{};
  };

  const SiteSearch& search_;
  const CollectionFiles& given_;
  Call& call_;
  Intake intake_;
  Feed feed_;
  EmptyGenomes empty_;
  Current genome_;
  std::size_t admitted_ = 0;
  bool is_doomed_ = false;  // By an empty genome. The rest are read only to name the others.
};

}  // namespace

void find_sites(const SiteSearch& search, const std::vector<Genome>& genomes, Call& call) {
  double letters = 0;
  for (const Genome& genome : genomes) letters += genome.size();
  Feed feed(search, letters, memory_limit(), call);
  for (const Genome& genome : genomes) {
    feed.start_genome(genome.name(), genome.name(), genome.alphabet());
    for (const Record& record : genome.records()) {
      feed.start_record(record.name);
      for_each_slice(record.length, 1 << 20, in_order, [&](Interval slice) {
        feed.append(genome.letters(record.offset + slice.start, slice.size()));
      });
    }
  }
  feed.finish();
}

void find_sites(const SiteSearch& search, const CollectionFiles& files, Call& call) {
  if (!files.queries.empty()) throw UsageError("find takes patterns and inputs, and no queries");
  FileFeed(search, files, call).run();
}

}  // namespace klcf
