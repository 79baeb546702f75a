#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "solver/case/section.hpp"

namespace sphi::solver {

/// Parses TOML text and applies "section.key=value" overrides to it.
toml::table parse_document(std::string_view text, const std::filesystem::path& file,
                           const std::vector<std::string>& overrides);

/// Fills context.constants from [constants]. A constant may be a formula in the others.
void read_constants(toml::table& document, CaseContext& context);

}  // namespace sphi::solver
