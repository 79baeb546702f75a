#pragma once

#include <span>

namespace sphi::filters {

/// A table column at any point, from the quintic through the six smoothest nearby rows (ENO), so
/// that a kink on a row costs no accuracy. It extrapolates beyond the first and last rows.
double interpolate(std::span<const double> q, std::span<const double> column, double at);

}  // namespace sphi::filters
