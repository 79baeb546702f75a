#include "filters/radial.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>
#include <boost/math/quadrature/tanh_sinh.hpp>

namespace sphi::filters {
namespace {

/// Coefficients by power of q. The powers turn negative as ∇² divides by q.
using Laurent = std::map<int, Rational>;

Laurent apply_laplacians(const Polynomial& shape, int dim, const std::vector<Rational>& weights) {
  Laurent f;
  for (std::size_t power = 0; power < shape.size(); ++power) {
    int m = static_cast<int>(power);
    Rational coefficient = shape[power];
    for (std::size_t j = 0; j < weights.size() && coefficient != 0; ++j, m -= 2) {
      f[m] += weights[j] * coefficient;
      coefficient *= m * (m + dim - 2);  // ∇² q^m = m (m + d − 2) q^(m−2)
    }
  }
  return f;
}

/// The antiderivative of q^m. No logarithm arises: in 1D and 3D the powers of a Laurent series stop
/// at 0 and −1, and in 2D the negative ones are odd before the measure q dq makes them even.
Rational antiderivative(const Rational& q, int m) {
  const auto exponent = static_cast<unsigned>(std::abs(m + 1));
  const Rational power = Rational(pow(numerator(q), exponent)) / pow(denominator(q), exponent);
  return (m < 0 ? 1 / power : power) / (m + 1);
}

}  // namespace

Series expand_laplacians(const Piece& piece, int dim, const std::vector<Real>& weights,
                         const Real& q, std::size_t terms) {
  // Near the origin each ∇² cancels about as many digits as 1/q² has; carry that many more.
  const std::size_t order = weights.size() - 1;
  int q_exponent = 0;
  frexp(q, &q_exponent);
  const int lost_digits = 2 * static_cast<int>(order) * (std::max(-q_exponent, 0) / 3);

  Series f(0, terms);
  {
    const WorkingPrecision precision(WorkingPrecision::digits() + lost_digits);
    const Real at = to_real(q);
    Series derivative = piece.expand(at, terms + 2 * order);
    for (std::size_t j = 0; j <= order; ++j) {
      if (j > 0) derivative = laplacian(derivative, at, dim);
      for (std::size_t m = 0; m < terms; ++m) f[m] = f[m] + weights[j] * derivative[m];
    }
  }
  for (std::size_t m = 0; m < terms; ++m) f[m] = to_real(f[m]);
  return f;
}

std::vector<Rational> radial_integrals(const Kernel& kernel, const std::vector<Rational>& weights,
                                       std::size_t count) {
  std::vector<Rational> integrals(count);
  for (const Piece& piece : kernel.pieces) {
    const Laurent f = apply_laplacians(std::get<Polynomial>(piece.shape), kernel.dim, weights);
    for (const auto& [power, coefficient] : f) {
      int m = power + kernel.dim - 1;
      for (Rational& integral : integrals) {
        integral += coefficient * (antiderivative(piece.to, m) - antiderivative(piece.from, m));
        m += 2;
      }
    }
  }
  return integrals;
}

std::vector<Real> radial_integrals(const Kernel& kernel, const std::vector<Real>& weights,
                                   std::size_t count) {
  if (kernel.closed_integrals) return kernel.closed_integrals(kernel.dim, weights, count);

  std::vector<Real> integrals(count, Real(0));
  for (const Piece& piece : kernel.pieces) {
    const auto integrand = [&](const Real& q) -> Real {
      const Real f = expand_laplacians(piece, kernel.dim, weights, q, 1)[0];
      if (isfinite(f)) return pow(q, kernel.dim - 1) * f;
      throw InputError(fmt::format("{} is not finite at q = {}", kernel.name, to_decimal(q, 10)));
    };
    const auto parts = even_moments(integrand, to_real(piece.from), to_real(piece.to), count);
    if (!parts) {
      throw InputError(fmt::format("{} varies too sharply between q = {} and {} to be integrated",
                                   kernel.name, piece.from.str(), piece.to.str()));
    }
    for (std::size_t k = 0; k < count; ++k) integrals[k] += (*parts)[k];
  }
  return integrals;
}

}  // namespace sphi::filters
