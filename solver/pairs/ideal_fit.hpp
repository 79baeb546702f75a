#pragma once

#include <vector>

#include "solver/base/filter_pair.hpp"

namespace sphi::solver {

/// A least-squares fit weighted with w, where particles fill the support evenly.
struct IdealFit {
  /// The Cholesky pivots over the first. A pivot is the weight of the part of a monomial that
  /// earlier ones do not explain.
  std::vector<double> pivots;

  /// The first term beyond the fit's degree gives it both a constant e and an error in its
  /// Laplacian. For this β, adding β e/h² cancels that error.
  double beta = 0;

  static IdealFit of(const FilterPair& filters, int dim, int degree);
};

}  // namespace sphi::solver
