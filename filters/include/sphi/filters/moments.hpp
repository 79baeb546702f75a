#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sphi::filters {

/// The coefficients of a filter pair for k = 0 … count − 1, as decimal text whose every digit
/// holds.
struct Moments {
  std::string normalization;          ///< α of w = α × the kernel's formula
  std::vector<std::string> J;         ///< ∫ q^(2k+d−1) w dq
  std::vector<std::string> Theta;     ///< the angular factors
  std::vector<std::string> M;         ///< coefficients of the deconvolution operator
  std::vector<std::string> M_tilde;   ///< coefficients of its square
  std::vector<std::string> L;         ///< M_k/Θ_k: the moments of the exact φ
  std::vector<std::string> L_approx;  ///< ∫ q^(2k+d−1) φ_n dq
};

/// `digits` counts significant digits. Throws InputError, also for an order at which φ_n is not a
/// bounded function.
Moments compute_moments(std::string_view kernel, int dim, int order, int count, int digits);

}  // namespace sphi::filters
