#pragma once

#include <optional>

#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// How the particles of a file lie among each other.
struct Survey {
  /// Two rows within a millionth of a spacing of each other or of a periodic image; the earlier
  /// first.
  std::optional<std::array<std::uint64_t, 2>> twins;
  /// Says so if most particles are over 15% nearer to each other, or further apart, than Δx.
  std::optional<std::string> spacing_warning;
};

/// Each rank gives its own rows, which are numbered from the first rank on.
Survey survey(std::vector<Point> points, const Domain& domain, const Exchange& exchange);

}  // namespace sphi::solver
