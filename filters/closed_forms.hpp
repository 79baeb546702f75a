#pragma once

// Closed forms of f = Σ_j weights[j] ∇^(2j) shape, and of ∫ q^(2k+d−1) f dq for k < count.

#include <cstddef>
#include <vector>

#include "filters/kernel.hpp"

namespace sphi::filters {

/// For the shape exp(−q²).
ValueAndSlope gaussian_laplacians(int dim, const std::vector<Real>& weights);
std::vector<Real> gaussian_integrals(int dim, const std::vector<Real>& weights, std::size_t count);

/// For the shape ((4 − q²)/(4 + q²))^p, up to q = 2.
ValueAndSlope rational_laplacians(unsigned p, int dim, const std::vector<Real>& weights);
std::vector<Real> rational_integrals(unsigned p, int dim, const std::vector<Real>& weights,
                                     std::size_t count);

}  // namespace sphi::filters
