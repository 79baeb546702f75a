#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace sphi::filters {

/// The first terms of Σ_k a_k h^(2k) ∇^(2k).
struct DifferentialOperator {
  std::vector<double> a;

  /// Its action on a field f at one point, from f, ∇²f, ∇⁴f, … there. Those not given count as
  /// zero. Throws InputError if there are more of them than terms.
  double apply(std::span<const double> laplacians, double h = 1) const;

  /// The factor on a wave of wavenumber k, Σ_j a_j (−k²h²)^j.
  double symbol(double kh) const;
};

/// One operator after the other, with as many terms as the shorter.
DifferentialOperator operator*(const DifferentialOperator& A, const DifferentialOperator& B);

/// C_w, with a_k = Θ_k J_k/(2k)!: filtering with w. `kernel` is a name, or a formula in q with its
/// `support`; `terms` is from 1 to 500. Throws InputError.
DifferentialOperator convolution_operator(std::string_view kernel, int dim, int terms,
                                          std::optional<double> support = {});

/// D_φ = C_w⁻¹, with a_k = M_k/(2k)!: filtering with φ.
DifferentialOperator deconvolution_operator(std::string_view kernel, int dim, int terms,
                                            std::optional<double> support = {});

}  // namespace sphi::filters
