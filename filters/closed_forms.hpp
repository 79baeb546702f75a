#pragma once

// ∫ q^(2k+d−1) Σ_j weights[j] ∇^(2j) shape dq for k = 0 … count − 1, without quadrature.

#include <cstddef>
#include <vector>

#include "filters/real.hpp"

namespace sphi::filters {

/// For the shape exp(−q²).
std::vector<Real> gaussian_integrals(int dim, const std::vector<Real>& weights, std::size_t count);

/// For the shape ((4 − q²)/(4 + q²))^p, up to q = 2.
std::vector<Real> rational_integrals(unsigned p, int dim, const std::vector<Real>& weights,
                                     std::size_t count);

}  // namespace sphi::filters
