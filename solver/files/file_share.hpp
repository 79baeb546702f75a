#pragma once

#include "solver/files/table_head.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

struct TableShare {
  TableHead head;
  /// The head, and this rank's share of the rows. Empty lines stand in for the earlier ones, so
  /// that each row keeps its number.
  std::string csv;
};

/// Reads a particle file in text, of which each rank takes a part. Throws InputError.
TableShare read_table_share(const std::filesystem::path& file, int dim, const Exchange& exchange);

}  // namespace sphi::solver
