#pragma once

#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// The text of a CSV file with this rank's share of its rows. Empty lines stand in for the earlier
/// ones, so that each row keeps its number. Throws InputError.
std::string read_share_of_rows(const std::filesystem::path& file,
                               const std::vector<std::string>& required, const Exchange& exchange);

}  // namespace sphi::solver
