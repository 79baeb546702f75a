#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "filters/real.hpp"

namespace sphi::filters {

/// ∫ q^(2k) f dq for k = 0 … count − 1 at the working precision, or none if they do not converge.
/// f must be bounded, and analytic between the ends. This is the tanh-sinh rule; Boost.Math's takes
/// one integrand at a time, where here each further k costs one product at each point.
std::optional<std::vector<Real>> even_moments(const std::function<Real(const Real&)>& f,
                                              const Real& from, const Real& to, std::size_t count);

}  // namespace sphi::filters
