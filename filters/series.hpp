#pragma once

#include <cstddef>
#include <vector>

#include "filters/real.hpp"

namespace sphi::filters {

/// The first terms of a Taylor series, f(q + ε) = Σ_m f[m] ε^m. Arithmetic on these differentiates
/// exactly, to an order chosen at run time; Boost.Math's autodiff fixes it at compile time.
/// A result has as many terms as the shorter operand.
class Series {
 public:
  Series(const Real& constant, std::size_t terms);
  /// q + ε
  static Series variable(const Real& q, std::size_t terms);

  std::size_t size() const { return terms_.size(); }
  const Real& operator[](std::size_t m) const { return terms_[m]; }
  Real& operator[](std::size_t m) { return terms_[m]; }

 private:
  std::vector<Real> terms_;
};

Series operator+(const Series& f, const Series& g);
Series operator+(const Real& a, Series f);
Series operator*(const Real& a, Series f);
Series operator*(const Series& f, const Series& g);
Series operator/(const Series& f, const Series& g);
Series pow(Series f, unsigned exponent);
Series exp(const Series& f);

/// ∇²f = f'' + (d − 1) f'/q of a radial function expanded about q. It has two terms fewer.
/// At q = 0 this is the limit, which exists only where f'(0) = 0.
Series laplacian(const Series& f, const Real& q, int dim);

}  // namespace sphi::filters
