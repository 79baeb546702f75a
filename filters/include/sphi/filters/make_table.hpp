#pragma once

#include <optional>
#include <string_view>

#include <sphi/filters/table.hpp>

namespace sphi::filters {

/// Computes w and φ_n in arbitrary precision and rounds them to doubles, on uniform rows: 1024 for
/// each unit of q, so that the knots of a spline fall on rows. `kernel` is a name or a formula in
/// q. `support` is a formula's, 2 by default, or the radius at which the Gaussian is cut off.
/// Throws InputError, also for an order at which ∇φ_n is not continuous.
FilterTable make_table(std::string_view kernel, int dim, int order,
                       std::optional<double> support = {});

}  // namespace sphi::filters
