#pragma once

#include <ostream>

#include "validation/studies/studies.hpp"

namespace sphi::validation {

struct Request {
  std::vector<std::string> names;  ///< of studies; none means all
  Level level = Level::quick;
  std::filesystem::path folder;
  std::optional<std::filesystem::path> reference_data{};
};

/// Runs the studies and writes results.json and report.html, anew after each study. Checks go to
/// `out` and progress to `log`. Returns the number of checks that failed. The full level reuses
/// the studies that the folder has kept, and reports them all, whether named or not.
int validate(const Request& request, std::ostream& out, std::ostream& log,
             const std::vector<StudyEntry>& known = all_studies());

}  // namespace sphi::validation
