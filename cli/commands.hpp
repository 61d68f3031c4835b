// Each command declares its options, reads its inputs, makes one library call, and writes the
// result.
#pragma once

#include <memory>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/declarations.hpp"
#include "core/base/strings/names.hpp"

namespace klcf::cli {

inline constexpr std::string_view rule_for_n =
    "In DNA, N and the other IUPAC codes mismatch everything, even themselves.";

inline constexpr std::string_view rule_for_patterns =
    "In a pattern an IUPAC code matches each of its bases, and I and N match all four.\n"
    "In a genome, N and the other codes mismatch everything.";

class Command {
 public:
  struct Help {
    std::string_view name;
    std::string_view summary;
    std::string_view examples;
    std::string_view rule = rule_for_n;
    Family family = Family::exact;
  };

  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  [[nodiscard]] virtual Help help() const = 0;
  /// Those beyond the options of every command.
  virtual void declare(Declarations& to) = 0;
  /// Throws UsageError on options that contradict each other.
  virtual void run(Console& console) = 0;

  Arguments arguments;
};

using Commands = std::vector<std::unique_ptr<Command>>;

void add_pair_commands(Commands& commands);    // lcf, ms
void add_place_commands(Commands& commands);   // matches, find
void add_ani_commands(Commands& commands);     // ani, align, cluster
void add_marker_commands(Commands& commands);  // unique, pcr
void add_dist_command(Commands& commands);
void add_merge_command(Commands& commands);
void add_snps_command(Commands& commands);
void add_pack_command(Commands& commands);
void add_info_command(Commands& commands);

/// Warns, once, of a record whose name had to change for BED.
class BedNameWatch {
 public:
  explicit BedNameWatch(Console& console) : console_(console) {}

  void see(std::string_view record) {
    if (has_warned_ || !passes_for_bed_header(record)) return;
    console_.say(
        "warning",
        fmt::format("wrote the record {} as {}, since bedtools would take its rows for headers",
                    record, bed_name(record)));
    has_warned_ = true;
  }

 private:
  Console& console_;
  bool has_warned_ = false;
};

/// The answer to --dry-run. It goes to standard output, so that -o keeps what it holds.
void print_estimate(const Estimate& estimate, std::size_t more_bytes = 0);

}  // namespace klcf::cli
