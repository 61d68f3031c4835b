// The one file that knows CLI11.
#include "cli/command_line.hpp"

#include <algorithm>
#include <deque>
#include <sstream>
#include <utility>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/output.hpp"
#include "core/base/strings/names.hpp"

namespace klcf::cli {
namespace {

/// CLI11 gives meanings to words such as "++", "[a,b]" and a command's name, and more with each
/// release. So it sees only options, and a numbered alias for every other word.
class Aliases {
 public:
  std::string hide(std::string word) {
    words_.push_back(std::move(word));
    return alias(words_.size() - 1);
  }

  [[nodiscard]] std::string word_of(const std::string& text) const {
    const bool is_alias = text.starts_with('\x01') && text.size() > 2;
    const std::size_t index = is_alias ? std::strtoul(&text[1], nullptr, 10) : words_.size();
    return index < words_.size() ? words_[index] : text;
  }

  [[nodiscard]] std::string restored(std::string message) const {
    for (std::size_t i = 0; i < words_.size(); ++i) replace_all(message, alias(i), words_[i]);
    return message;
  }

 private:
  static std::string alias(std::size_t index) { return fmt::format("\x01{}\x02", index); }

  std::vector<std::string> words_;
};

[[noreturn]] void refuse_empty(std::string_view flag) {
  throw UsageError(fmt::format("{}: the value is empty", flag));
}

constexpr std::string_view title_of(Family family) {
  constexpr std::array titles{"Exact matches with k mismatches", "Whole genomes, by alignment",
                              "Files and this machine"};
  return titles.at(static_cast<std::size_t>(family));
}

class Subcommand : public Declarations {
 public:
  Subcommand(CLI::App& program, Command& command, const Aliases& aliases)
      : app_(*program.add_subcommand(std::string(command.help().name),
                                     std::string(command.help().summary))),
        aliases_(aliases) {
    const Command::Help help = command.help();
    app_.footer(fmt::format("{}{}Examples:\n{}", help.rule, help.rule.empty() ? "" : "\n\n",
                            help.examples));
    app_.group(std::string(title_of(help.family)));
    command.declare(*this);
    command.arguments.declare_common(*this, help.family);
  }

  void input(const std::string& name, const std::string& help,
             std::vector<std::string>& target) override {
    const auto add = [this, &target](const std::string& word) {
      target.push_back(aliases_.word_of(word));
    };
    app_.add_option_function<std::string>(name, add, help)->type_name("");
  }

  void inputs(const std::string& name, const std::string& help,
              std::vector<std::string>& target) override {
    const auto add = [this, &target](const std::vector<std::string>& words) {
      for (const std::string& word : words) target.push_back(aliases_.word_of(word));
    };
    app_.add_option_function<std::vector<std::string>>(name, add, help)->type_name("");
  }

  void section(const std::string& title) override { section_ = title; }

  void flag(const std::string& names, const std::string& help, bool& target) override {
    app_.add_flag(names, target, help)->group(section_);
  }

  void value(const std::string& names, const std::string& type, const std::string& help,
             Setter set) override {
    add_option(names, type, help, std::move(set));
  }

  void paths(const std::string& names, const std::string& help,
             std::vector<std::string>& target) override {
    add_option(names, "INPUT", help, [&target](auto, auto path) { target.emplace_back(path); })
        ->expected(1, CLI::detail::expected_max_vector_size)
        ->allow_extra_args();
  }

  [[nodiscard]] std::set<std::string> given() const {
    std::set<std::string> names;
    for (const CLI::Option* option : app_.parse_order()) {
      for (const std::string& name : option->get_lnames()) names.insert("--" + name);
    }
    return names;
  }

  /// The command line after the command's name, as CLI11 should see it.
  std::vector<std::string> with_aliases(std::span<const std::string> words,
                                        Aliases& aliases) const {
    const auto dashes = std::ranges::find(words, "--");
    const bool takes_text = std::find(words.begin(), dashes, "--text") != dashes;
    std::vector<std::string> seen;
    bool is_value = false;
    for (auto word = words.begin(); word != words.end(); ++word) {
      if (word == dashes) continue;
      const bool has_dash = word < dashes && word->size() > 1 && word->starts_with('-');
      const std::string name = word->substr(0, word->starts_with("--") ? word->find('=') : 2);
      const CLI::Option* option = has_dash ? app_.get_option_no_throw(name) : nullptr;
      const bool takes_value = option != nullptr && option->get_items_expected_min() > 0;
      // With --text, what is no option is a string. Without, CLI11 should refuse it.
      const bool is_option =
          takes_text ? takes_value || (option != nullptr && name == *word)
                     : has_dash && std::isdigit(static_cast<unsigned char>((*word)[1])) == 0;
      // CLI11 would take the next word for the value.
      if (option != nullptr && !is_value && *word == name + '=') refuse_empty(name);
      seen.push_back(is_option && !is_value ? *word : aliases.hide(*word));
      is_value = !is_value && takes_value && name == *word;
    }
    return seen;
  }

 private:
  CLI::Option* add_option(const std::string& names, const std::string& type,
                          const std::string& help, Setter set) {
    std::string flag = names;
    std::ranges::replace(flag, ',', '/');
    return app_.add_option(names, help)
        ->group(section_)
        ->type_name(type)
        ->expected(1)
        ->trigger_on_parse()
        ->each([this, flag, set = std::move(set)](const std::string& word) {
          const std::string text = aliases_.word_of(word);
          // An unset shell variable leaves an empty value, or lets the next word take its place.
          if (text.empty()) refuse_empty(flag);
          if (text.size() > 1 && text.starts_with('-') &&
              app_.get_option_no_throw(text) != nullptr) {
            throw UsageError(fmt::format("{} needs a value, and {} is an option", flag, text));
          }
          set(flag, text);
        });
  }

  CLI::App& app_;
  const Aliases& aliases_;
  std::string section_ = "Options";
};

[[noreturn]] void refuse_command(const Commands& commands, std::string_view typed) {
  Some names(commands.size());
  for (const auto& command : commands) names.add(command->help().name);
  if (typed.empty()) {
    throw UsageError(fmt::format("name a command: {}; see klcf --help", names.text()));
  }
  const auto nearest = std::ranges::min_element(commands, {}, [&](const auto& command) {
    return typing_distance(lowered(typed), command->help().name);
  });
  throw UsageError(fmt::format("'{}' is not a command; the nearest is {}; see klcf --help", typed,
                               (*nearest)->help().name));
}

}  // namespace

Command* parse_command_line(const Commands& commands, std::span<const std::string> words) {
  CLI::App app("klcf: exact matches with k mismatches, and the identity of whole genomes", "klcf");
  app.set_version_flag("-V,--version", fmt::format("klcf {}", system_info().version));
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(26);
  Aliases aliases;
  std::deque<Subcommand> subcommands;
  for (const auto& command : commands) subcommands.emplace_back(app, *command, aliases);
  app.footer(
      fmt::format("{}\n\nExamples:\n"
                  "  klcf ani genomes/\n"
                  "  klcf snps isolates/ --max-snps 20 --clusters clusters.tsv\n"
                  "  klcf dist mitochondria/ --tree tree.nwk\n"
                  "  klcf find primers.csv genomes/ -k 2\n"
                  "  klcf dist --help",
                  rule_for_n));

  const std::string_view first = words.empty() ? std::string_view() : words.front();
  const auto named =
      std::ranges::find(commands, first, [](const auto& command) { return command->help().name; });
  if (named == commands.end() && !first.starts_with('-')) refuse_command(commands, first);
  std::vector<std::string> seen(words.begin(), words.end());
  if (named != commands.end()) {
    seen = subcommands[named - commands.begin()].with_aliases(words.subspan(1), aliases);
    seen.emplace(seen.begin(), first);
  }
  try {
    app.parse(std::vector(seen.rbegin(), seen.rend()));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    Output output("");
    output.write(text.str());
    output.commit();
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{}; see klcf {}{}--help", aliases.restored(error.what()),
                                 named == commands.end() ? "" : first,
                                 named == commands.end() ? "" : " "));
  }
  if (named == commands.end()) refuse_command(commands, "");
  (*named)->arguments.words.assign(words.begin(), words.end());
  (*named)->arguments.given = subcommands[named - commands.begin()].given();
  (*named)->arguments.check_common();
  return named->get();
}

}  // namespace klcf::cli
