#pragma once

#include <span>

#include "cli/commands.hpp"

namespace klcf::cli {

/// Returns the command that was named, with its options set, or null after printing help or the
/// version. Throws UsageError.
Command* parse_command_line(const Commands& commands, std::span<const std::string> words);

}  // namespace klcf::cli
