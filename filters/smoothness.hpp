#pragma once

#include <optional>

#include "filters/kernel.hpp"

namespace sphi::filters {

/// The lowest derivative of w that is not continuous, and where.
struct Jump {
  int derivative = 0;
  Rational q;
  bool infinite = false;  ///< it has no finite limit there
};

/// Measures the kernel's first jump up to this derivative, from its series at q = 0, at each knot
/// and at its edge.
std::optional<Jump> first_jump(const Kernel& kernel, int highest_derivative);

/// What is asked of φ_n.
enum class Need {
  bounded_phi,          ///< w in C^(2n−1); then L_k^(n) = L_k for k ≤ n
  continuous_gradient,  ///< w in C^(2n+1)
};

/// Throws an InputError that says why the order is too high, and which kernels would serve.
void require_order(const Kernel& kernel, int order, Need need);

}  // namespace sphi::filters
