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

/// ∫ K ξ^e dV / ∫ K dV with ξ = x/h, for each monomial up to a degree.
std::vector<double> monomial_moments(const Profile& K, double h, int dim, int degree);

/// IdealFit's pivots for the weight Wendland C2 on the unit ball.
std::vector<double> wendland_pivots(int dim, int degree);

/// A wall's wide fit, where a lattice fills the half ξ_0 > 0 of the unit ball.
struct IdealWallFit {
  std::vector<double> pivots;  ///< as in IdealFit
  /// The coefficients of φ(ξ_0): the polynomial with φ(0) = 1 that has the least mean square.
  std::vector<double> pin;
  double pin_residual = 0;  ///< that mean square

  /// φ(ξ) + φ(−ξ)
  double even_pin(double xi) const {
    double sum = 0;
    for (std::size_t k = (pin.size() + 1) / 2; k-- > 0;) sum = sum * xi * xi + 2 * pin[2 * k];
    return sum;
  }

  static IdealWallFit of(int dim, int degree, double spacing);
};

}  // namespace sphi::solver
