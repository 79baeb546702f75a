#pragma once

#include <functional>
#include <vector>

namespace sphi::solver {

/// A function of r up to a support radius, as polynomials that match it to 5e-12 of its peak.
/// One polynomial serves where it can, since it needs no look-up; else many equal pieces do.
struct Profile {
  static constexpr std::size_t piece_terms = 8;

  double radius = 0;
  std::size_t pieces = 1;
  /// Of 1, t, t², … for each piece, with t from −1 to 1 across it.
  std::vector<double> coefficients;

  /// Fits scale · f(r/h) for r/h from 0 to `support`.
  static Profile fit(const std::function<double(double)>& f, double support, double h,
                     double scale);

  /// The value at one r. The pair loops use the vector form in profile_lanes.hpp.
  double operator()(double r) const;

  /// ∫ r^power f dV in `dim` dimensions, to about four digits.
  double moment(int dim, int power) const;
};

}  // namespace sphi::solver
