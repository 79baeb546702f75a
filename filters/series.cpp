#include "filters/series.hpp"

#include <algorithm>

namespace sphi::filters {

Series::Series(const Real& constant, std::size_t terms) : terms_(terms, Real(0)) {
  terms_[0] = constant;
}

Series Series::variable(const Real& q, std::size_t terms) {
  Series x(q, terms);
  if (terms > 1) x[1] = 1;
  return x;
}

Series operator+(const Series& f, const Series& g) {
  Series sum(0, std::min(f.size(), g.size()));
  for (std::size_t m = 0; m < sum.size(); ++m) sum[m] = f[m] + g[m];
  return sum;
}

Series operator+(const Real& a, Series f) {
  f[0] += a;
  return f;
}

Series operator*(const Real& a, Series f) {
  for (std::size_t m = 0; m < f.size(); ++m) f[m] *= a;
  return f;
}

Series operator*(const Series& f, const Series& g) {
  Series product(0, std::min(f.size(), g.size()));
  for (std::size_t j = 0; j < product.size(); ++j) {
    if (f[j] == 0) continue;
    for (std::size_t m = j; m < product.size(); ++m) product[m] += f[j] * g[m - j];
  }
  return product;
}

// From f = g r, term by term.
Series operator/(const Series& f, const Series& g) {
  Series r(0, std::min(f.size(), g.size()));
  for (std::size_t m = 0; m < r.size(); ++m) {
    r[m] = f[m];
    for (std::size_t j = 1; j <= m; ++j) {
      if (g[j] != 0) r[m] -= g[j] * r[m - j];
    }
    r[m] /= g[0];
  }
  return r;
}

// By squaring, which also holds where f vanishes, as it does at the edge of a support.
Series pow(Series f, unsigned exponent) {
  Series power(1, f.size());
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) power = power * f;
    if (exponent > 1) f = f * f;
  }
  return power;
}

// From e' = f' e, term by term.
Series exp(const Series& f) {
  Series e(exp(f[0]), f.size());
  for (std::size_t m = 1; m < e.size(); ++m) {
    for (std::size_t j = 1; j <= m; ++j) {
      if (f[j] != 0) e[m] += f[j] * e[m - j] * j;
    }
    e[m] /= m;
  }
  return e;
}

Series laplacian(const Series& f, const Real& q, int dim) {
  Series result(0, f.size() - 2);
  Real slope_over_q = 0;  // term m of f'/(q + ε)
  for (std::size_t m = 0; m < result.size(); ++m) {
    slope_over_q = q == 0 ? f[m + 2] * (m + 2) : (f[m + 1] * (m + 1) - slope_over_q) / q;
    result[m] = f[m + 2] * ((m + 2) * (m + 1)) + slope_over_q * (dim - 1);
  }
  return result;
}

}  // namespace sphi::filters
