#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "cli/values.hpp"
#include "core/base/strings/option_names.hpp"
#include "klcf/error.hpp"

namespace klcf::cli {

/// The first is the default.
template <class Value>
using Choices = std::vector<std::pair<std::string_view, Value>>;

/// Adds every value of an enumeration.
template <class Enum, class Value = Enum>
Choices<Value> choices_of(Choices<Value> choices = {}) {
  for (std::size_t i = 0; i < names_of<Enum>.size(); ++i) {
    choices.emplace_back(names_of<Enum>[i], static_cast<Enum>(i));
  }
  return choices;
}

/// Takes the options of one command. Each writes straight into its target.
class Declarations {
 public:
  using Setter = std::function<void(std::string_view flag, std::string_view text)>;

  Declarations() = default;
  Declarations(const Declarations&) = delete;
  Declarations& operator=(const Declarations&) = delete;
  virtual ~Declarations() = default;

  /// One argument that is no option, and any number of them.
  virtual void input(const std::string& name, const std::string& help,
                     std::vector<std::string>& target) = 0;
  virtual void inputs(const std::string& name, const std::string& help,
                      std::vector<std::string>& target) = 0;
  /// The heading in the help of the options that follow. Without one they are hidden.
  virtual void section(const std::string& title) = 0;

  virtual void flag(const std::string& names, const std::string& help, bool& target) = 0;
  /// Its value is never empty. An option may come many times. Unless the setter collects them, the
  /// last one holds.
  virtual void value(const std::string& names, const std::string& type, const std::string& help,
                     Setter set) = 0;

  /// An option that takes all the words up to the next option.
  virtual void paths(const std::string& names, const std::string& help,
                     std::vector<std::string>& target) = 0;

  void count(const std::string& names, const std::string& type, const std::string& help,
             std::size_t& target, std::size_t least = 0) {
    value(names, type, help,
          [&target, least](auto flag, auto text) { target = parse_count(flag, text, least); });
  }

  void count(const std::string& names, const std::string& type, const std::string& help,
             std::optional<std::size_t>& target) {
    value(names, type, help, [&target](auto flag, auto text) { target = parse_count(flag, text); });
  }

  void real(const std::string& names, const std::string& type, const std::string& help,
            std::optional<double>& target) {
    value(names, type, help, [&target](auto flag, auto text) { target = parse_real(flag, text); });
  }

  template <class Path>
  void path(const std::string& names, const std::string& help, Path& target) {
    value(names, "FILE", help,
          [&target](std::string_view, std::string_view text) { target = text; });
  }

  template <class Value>
  void choice(const std::string& name, const std::string& help, Choices<Value> choices,
              Value& target) {
    std::string names;
    for (const auto& choice : choices) {
      names += fmt::format("{}{}", names.empty() ? "" : ", ", choice.first);
    }
    value(name, "NAME", fmt::format("{} [{}]:\n{}", help, choices.front().first, names),
          [&target, names, choices](std::string_view flag, std::string_view text) {
            const auto found = std::ranges::find(choices, text, &Choices<Value>::value_type::first);
            if (found == choices.end()) {
              throw UsageError(fmt::format("{}: '{}' is not one of {}", flag, text, names));
            }
            target = found->second;
          });
  }
};

}  // namespace klcf::cli
