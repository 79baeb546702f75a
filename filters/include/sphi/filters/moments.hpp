#pragma once

#include <optional>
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

struct MomentOptions {
  std::optional<double> support{};  ///< of a formula; 2 by default
  /// Fractions such as "3879/41650" and "39/(14*pi)" in place of decimals. The kernel must be a
  /// piecewise polynomial.
  bool exact = false;
  /// Also computes M_k from the paper's determinant, and throws RunError unless every digit agrees
  /// with the recurrence. For a count up to 150.
  bool check_determinant = false;
};

/// `kernel` is a name or a formula in q. `digits` counts significant digits. Throws InputError,
/// also for an order at which φ_n is not a bounded function.
Moments compute_moments(std::string_view kernel, int dim, int order, int count, int digits,
                        const MomentOptions& options = {});

}  // namespace sphi::filters
