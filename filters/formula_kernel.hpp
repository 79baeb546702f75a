#pragma once

#include <string_view>

#include "filters/kernel.hpp"

namespace sphi::filters {

/// A user's formula in q, cut into pieces that are analytic between their ends. At an end where it
/// is not, a piece expands to its one-sided limits, and to NaN for a derivative that has none.
/// Throws InputError for a formula that is malformed or not finite, or that integrates to zero.
Kernel formula_kernel(std::string_view text, int dim, double radius);

}  // namespace sphi::filters
