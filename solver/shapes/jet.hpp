#pragma once

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// A function's value at a point, with its first and second derivatives.
struct Jet {
  double value = 0;
  Point gradient{};
  Tensor hessian{};

  /// f(this), from f, f′ and f″ at the value. A constant stays one even where f′ is infinite.
  Jet chain(double f, double slope, double bend) const {
    if (is_constant()) return {f};
    return {f, slope * gradient, slope * hessian + bend * Tensor::outer(gradient, gradient)};
  }
  bool is_constant() const { return gradient == Point{} && hessian.row == Tensor{}.row; }
};

inline Jet operator+(const Jet& a, const Jet& b) {
  return {a.value + b.value, a.gradient + b.gradient, a.hessian + b.hessian};
}
inline Jet operator*(double s, const Jet& a) {
  return {s * a.value, s * a.gradient, s * a.hessian};
}
inline Jet operator-(const Jet& a, const Jet& b) { return a + -1 * b; }
inline Jet operator*(const Jet& a, const Jet& b) {
  return {a.value * b.value, a.value * b.gradient + b.value * a.gradient,
          a.value * b.hessian + b.value * a.hessian + Tensor::outer(a.gradient, b.gradient) +
              Tensor::outer(b.gradient, a.gradient)};
}
inline Jet operator/(const Jet& a, const Jet& b) {
  const double r = 1 / b.value;
  return a * b.chain(r, -r * r, 2 * r * r * r);
}

}  // namespace sphi::solver
