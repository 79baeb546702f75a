#pragma once

#include <sphi/filters/table.hpp>

#include "solver/base/profile.hpp"

namespace sphi::solver {

/// A table's kernels at smoothing length h. A slope is f'(r)/r, so that ∇f_ij = x_ij · slope.
struct FilterPair {
  double h = 0;
  double radius = 0;  ///< the support: the table's, times h
  Profile w, w_slope, phi, phi_slope;

  /// Without `deconvolve`, φ = w. Throws InputError if a gradient jumps at r = 0.
  static FilterPair from(const filters::FilterTable& table, double h, bool deconvolve);

  /// The standard deviation of w along an axis.
  double deviation(int dim) const;

  /// w as both kernels, with its width times `shrink`.
  FilterPair narrowed_w(int dim, double shrink) const;
};

}  // namespace sphi::solver
