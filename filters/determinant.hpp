#pragma once

// The paper's closed form for M_k, an independent check of the recurrence.

#include <cstddef>
#include <vector>

#include "filters/real.hpp"

namespace sphi::filters {

using Rows = std::vector<std::vector<Real>>;

/// The k × k matrix whose determinant is (−1)^k M_k, from c_j = Θ_j J_j. The column that is n-th
/// from the right holds C(2n, 2j) c_j for j = 0 … n, and ends in the last row.
Rows moment_matrix(const std::vector<Real>& c, std::size_t k);

Real determinant(const Rows& rows);

/// M_k for each k < c.size().
std::vector<Real> coefficients_by_determinant(const std::vector<Real>& c);

}  // namespace sphi::filters
