#pragma once

// The algebra from a kernel's moments to its deconvolution operator. Number is Rational or Real.

#include <cstddef>
#include <vector>

#include "filters/real.hpp"

namespace sphi::filters {

/// Θ_0, the area of the unit sphere.
inline Real sphere_area(int dim) { return dim == 1 ? Real(2) : 2 * (dim - 1) * pi(); }

/// Θ_k/Θ_0, from Θ_k = 2 π^((d−1)/2) Γ(k + 1/2)/Γ(k + d/2).
template <class Number>
std::vector<Number> angular_ratios(int dim, std::size_t count) {
  std::vector<Number> ratios{Number(1)};
  for (int k = 0; ratios.size() < count; ++k) {
    ratios.push_back(ratios.back() * (2 * k + 1) / (2 * k + dim));
  }
  return ratios;
}

/// Σ_j C(2k, 2j) a_j b_(k−j): coefficient k of the product of two operators Σ a_k ∇^(2k)/(2k)!.
template <class Number>
Number product_coefficient(const std::vector<Number>& a, const std::vector<Number>& b,
                           std::size_t k) {
  Number sum = 0;
  Number binomial = 1;
  for (std::size_t j = 0; j <= k; ++j) {
    sum += binomial * a[j] * b[k - j];
    if (j == k) break;
    binomial *= (2 * (k - j)) * (2 * (k - j) - 1);
    binomial /= (2 * j + 1) * (2 * j + 2);
  }
  return sum;
}

template <class Number>
struct Coefficients {
  std::vector<Number> c;        ///< Θ_k J_k, of the convolution operator C_w
  std::vector<Number> M;        ///< of D_φ = C_w⁻¹
  std::vector<Number> M_tilde;  ///< of D_φ²

  /// From the integrals ∫ q^(2k+d−1) w dq of a kernel that need not be normalized.
  Coefficients(const std::vector<Number>& integrals, int dim)
      : c(angular_ratios<Number>(dim, integrals.size())), M(integrals.size(), Number(0)) {
    for (std::size_t k = 0; k < c.size(); ++k) {
      c[k] *= integrals[k] / integrals[0];
      // Σ_j C(2k, 2j) c_j M_(k−j) = 0, where M_k itself still holds zero.
      M[k] = k == 0 ? Number(1) : -product_coefficient(c, M, k);
      M_tilde.push_back(product_coefficient(M, M, k));
    }
  }

  /// M̃_k/(2k)! for k = 0 … n, the weights of φ_n = Σ_k M̃_k ∇^(2k) w/(2k)!.
  std::vector<Number> phi_weights(int order) const {
    std::vector<Number> weights;
    Number factorial = 1;
    for (int k = 0; k <= order; ++k) {
      weights.push_back(M_tilde[weights.size()] / factorial);
      factorial *= (2 * k + 1) * (2 * k + 2);
    }
    return weights;
  }
};

}  // namespace sphi::filters
