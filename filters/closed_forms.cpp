#include "filters/closed_forms.hpp"

#include <numeric>

namespace sphi::filters {
namespace {

/// Σ_j weights[j] ∇^(2j) f on a basis b_m, where add_laplacian(m, a, sum) adds a ∇² b_m to sum.
/// f must have room for the terms that arise.
template <class AddLaplacian>
std::vector<Real> sum_laplacians(std::vector<Real> f, const std::vector<Real>& weights,
                                 const AddLaplacian& add_laplacian) {
  std::vector<Real> sum(f.size(), Real(0));
  for (std::size_t j = 0; j < weights.size(); ++j) {
    std::vector<Real> next(f.size(), Real(0));
    for (std::size_t m = 0; m < f.size(); ++m) {
      if (f[m] == 0) continue;
      sum[m] += to_real(weights[j]) * f[m];
      if (j + 1 < weights.size()) add_laplacian(m, f[m], next);
    }
    f = std::move(next);
  }
  return sum;
}

/// I(a, m) = ∫_0^1 x^a (1 + x²)^(−m) dx for m = 0 … size − 1, with a = 0 or 1.
std::vector<Real> first_rational_integrals(std::size_t a, std::size_t size) {
  std::vector<Real> I{Real(1) / (a + 1), a == 0 ? pi() / 4 : log(Real(2)) / 2};
  for (int m = 1; I.size() < size; ++m) {
    const Real at_edge = ldexp(Real(1), -m);
    I.push_back((a == 0 ? at_edge + (2 * m - 1) * I.back() : 1 - at_edge) / (2 * m));
  }
  return I;
}

std::vector<Real> at_working_precision(std::vector<Real> values) {
  for (Real& value : values) value = to_real(value);
  return values;
}

/// f on the basis b_m = q^(2m) exp(−q²), where
/// ∇² b_m = 2m (2m + d − 2) b_(m−1) − (8m + 2d) b_m + 4 b_(m+1).
std::vector<Real> gaussian_coefficients(int dim, const std::vector<Real>& weights) {
  const auto d = static_cast<std::size_t>(dim);
  std::vector<Real> f(weights.size(), Real(0));
  f[0] = 1;
  return sum_laplacians(f, weights, [d](std::size_t m, const Real& a, std::vector<Real>& sum) {
    if (m > 0) sum[m - 1] += a * (2 * m * (2 * m + d - 2));
    sum[m] -= a * (8 * m + 2 * d);
    sum[m + 1] += a * 4;
  });
}

/// Σ_m a[m] x^m and its slope, by Horner's rule in place.
Series horner(const std::vector<Real>& a, const Series& x) {
  Series sum(0, 2);
  for (std::size_t m = a.size(); m-- > 0;) {
    sum[1] *= x[0];
    sum[1] += sum[0];
    sum[0] *= x[0];
    sum[0] += a[m];
  }
  sum[1] *= x[1];
  return sum;
}

}  // namespace

ValueAndSlope gaussian_laplacians(int dim, const std::vector<Real>& weights) {
  return [f = gaussian_coefficients(dim, weights)](const Real& q) {
    const Series q2 = pow(Series::variable(q, 2), 2);
    return horner(f, q2) * exp(-1 * q2);
  };
}

// With v = (4 − q²)/(4 + q²): ∇² v^m = m v^(m−2) (1 + v)² (m − 1 + (2 − d) v − (m + 1) v²)/4.
ValueAndSlope rational_laplacians(unsigned p, int dim, const std::vector<Real>& weights) {
  const auto reach = static_cast<unsigned>(2 * (weights.size() - 1));
  const unsigned lowest = p - reach;  // tables need p > 2n
  std::vector<Real> f(2 * reach + 1, Real(0));
  f[reach] = 1;
  f = sum_laplacians(f, weights, [&](std::size_t i, const Real& a, std::vector<Real>& sum) {
    const auto m = static_cast<int>(lowest + i);
    std::size_t power = i - 2;
    for (const int factor : {m - 1, 2 * m - dim, 2 - 2 * dim, -2 * m - dim, -m - 1}) {
      sum[power++] += a * (m * factor) / 4;
    }
  });
  return [f = std::move(f), lowest](const Real& q) {
    const Series q2 = pow(Series::variable(q, 2), 2);
    const Series v = (4 + -1 * q2) / (4 + q2);
    return horner(f, v) * pow(v, lowest);
  };
}

// ∫ q^(d−1) b_m dq = Γ(m + d/2)/2
std::vector<Real> gaussian_integrals(int dim, const std::vector<Real>& weights, std::size_t count) {
  std::vector<Real> integrals;
  {
    const WorkingPrecision precision(WorkingPrecision::digits() + static_cast<int>(weights.size()));
    const auto d = static_cast<std::size_t>(dim);
    const std::vector<Real> f = gaussian_coefficients(dim, weights);
    std::vector<Real> I{dim == 2 ? Real(1) / 2 : sqrt(pi()) / (dim + 1)};
    for (std::size_t m = 0; m < count + f.size(); ++m) I.push_back(I.back() * (2 * m + d) / 2);
    for (std::size_t k = 0; k < count; ++k) {
      integrals.push_back(std::inner_product(f.begin(), f.end(), &I[k], Real(0)));
    }
  }
  return at_working_precision(integrals);
}

// With x = q/2 and u = 1/(1 + x²) the shape is (2u − 1)^p,
// ∇² u^m = m (m + 1 − d/2) u^(m+1) − m (m + 1) u^(m+2), and I(a + 2, m) = I(a, m − 1) − I(a, m).
std::vector<Real> rational_integrals(unsigned p, int dim, const std::vector<Real>& weights,
                                     std::size_t count) {
  std::vector<Real> integrals;
  {
    const std::size_t size = p + 2 * weights.size();
    const WorkingPrecision precision(WorkingPrecision::digits() +
                                     static_cast<int>(2 * size + count));  // the sums alternate
    const auto d = static_cast<std::size_t>(dim);
    std::vector<Real> f(size, Real(0));
    f[0] = p % 2 == 0 ? 1 : -1;
    for (std::size_t m = 0; m < p; ++m) f[m + 1] = -2 * f[m] * (p - m) / (m + 1);
    f = sum_laplacians(f, weights, [d](std::size_t m, const Real& a, std::vector<Real>& sum) {
      sum[m + 1] += a * (m * (2 * m + 2 - d)) / 2;
      sum[m + 2] -= a * (m * (m + 1));
    });
    std::vector<Real> I = first_rational_integrals((d - 1) % 2, size);
    for (std::size_t a = (d - 1) % 2; integrals.size() < count; a += 2) {
      if (a + 1 >= d) {
        integrals.push_back(ldexp(std::inner_product(f.begin(), f.end(), I.begin(), Real(0)),
                                  static_cast<int>(a) + 1));
      }
      for (std::size_t m = size - 1; m > 0; --m) I[m] = I[m - 1] - I[m];
      I[0] = Real(1) / (a + 3);
    }
  }
  return at_working_precision(integrals);
}

}  // namespace sphi::filters
