#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// What stands above the rows of a particle file in text, whichever program wrote it.
struct TableHead {
  std::size_t length = 0;  ///< of that text, in bytes
  /// The same as plain CSV, in as many lines. For a file without a header row it has one, line 0.
  std::string csv{};
  std::size_t header_line = 0;
  std::vector<std::string> headings{};
  std::vector<std::string> units{};     ///< from the headings, or from a row under them
  std::optional<std::uint64_t> rows{};  ///< that it announces
  std::optional<double> time{};
  std::optional<Box> scaled_by{};  ///< if the positions are shares of a box
};

/// `text` may be the first part of the file alone. Throws InputError.
TableHead read_table_head(std::string_view text, const std::string& file_name, int dim);

}  // namespace sphi::solver
