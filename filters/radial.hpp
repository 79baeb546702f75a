#pragma once

// Values and radial integrals of f = Σ_j weights[j] ∇^(2j) shape. With the weights {1} this is the
// kernel's shape; with Coefficients::phi_weights it is φ_n/α.

#include <cstddef>
#include <vector>

#include "filters/kernel.hpp"

namespace sphi::filters {

/// The series of f about q, which may be 0.
Series expand_laplacians(const Piece& piece, int dim, const std::vector<Real>& weights,
                         const Real& q, std::size_t terms);

/// ∫ q^(2k+d−1) f dq for k = 0 … count − 1, exactly. Every piece must be a polynomial.
std::vector<Rational> radial_integrals(const Kernel& kernel, const std::vector<Rational>& weights,
                                       std::size_t count);

/// The same for any kernel, in closed form or by quadrature, at the working precision.
std::vector<Real> radial_integrals(const Kernel& kernel, const std::vector<Real>& weights,
                                   std::size_t count);

}  // namespace sphi::filters
