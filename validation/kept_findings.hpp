#pragma once

#include <filesystem>

#include "validation/findings.hpp"

namespace sphi::validation {

// A finished study of the full level is kept as findings.json in its own folder.

void keep_findings(const Findings& findings, const std::filesystem::path& study_folder);

bool has_kept_findings(const std::filesystem::path& study_folder);

/// None if there are none, or if they are another version's. Throws InputError if they are damaged.
std::optional<Findings> kept_findings(const std::filesystem::path& study_folder);

/// Call it before a study writes its pictures anew.
void drop_kept_findings(const std::filesystem::path& study_folder);

}  // namespace sphi::validation
