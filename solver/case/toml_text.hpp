#pragma once

#include <string>
#include <string_view>

namespace sphi::solver {

/// Refuses TOML whose brackets or dotted keys nest too deeply for a recursive parser.
void require_shallow(std::string_view text, const std::string& file_name);

/// "; how to mend it" if a line that does not parse shows a common slip, or else nothing.
std::string syntax_hint(std::string_view text, std::size_t line);

}  // namespace sphi::solver
