#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "validation/findings.hpp"

namespace sphi::validation {

/// The text of results.json.
std::string results_json(const std::vector<Findings>& studies, const std::string& level);

/// The text of report.html. Each study's pictures are in the subfolder of its name.
std::string report_html(const std::vector<Findings>& studies, const std::string& level,
                        const std::filesystem::path& folder);

/// One line for each check and each skipped comparison.
std::string summary_lines(const Findings& study);

}  // namespace sphi::validation
