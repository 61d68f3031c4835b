// A name can hold any character. These make it safe for each output format.
#pragma once

#include <string>
#include <string_view>

namespace klcf {

/// One line of valid UTF-8: each control character becomes '_'.
std::string printable(std::string_view name);

/// Also, a name that a spreadsheet would read as a formula or as an open quote gets a leading '_'.
std::string tsv_name(std::string_view name);

/// Also, each space becomes '_'. Names that differ here differ in every format.
std::string phylip_name(std::string_view name);

/// Printable, and in quotes if Newick gives any of its characters a meaning.
std::string newick_name(std::string_view name);

/// Printable, with the characters of markup escaped.
std::string xml_text(std::string_view name);

}  // namespace klcf
