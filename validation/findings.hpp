#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sphi::validation {

/// One figure of one scheme. With a limit it is a check; without, it is only reported.
struct Figure {
  std::string scheme, quantity;
  double value = 0;
  std::optional<double> limit{};
  bool at_least = false;  ///< whether the limit is a lower one

  bool passed() const { return !limit || (at_least ? value >= *limit : value <= *limit); }
};

/// What one study found.
struct Findings {
  std::string name, title;
  std::vector<std::string> paragraphs{};
  std::vector<Figure> figures{};
  std::vector<std::string> skipped{};                        ///< comparisons that lacked their data
  std::vector<std::string> pictures{};                       ///< file names in the study's folder
  std::map<std::string, std::string> reference_checksums{};  ///< of the curves that it asked for
};

}  // namespace sphi::validation
