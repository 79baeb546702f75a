#pragma once

#include "solver/base/profile.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

inline constexpr std::size_t radii_at_once = 4;
using Radii = Vec<radii_at_once>;

/// A Profile at one distance for each lane; zero from the support radius on.
class ProfileLanes {
 public:
  explicit ProfileLanes(const Profile& profile)
      : c_(profile.coefficients.data()),
        terms_(profile.coefficients.size()),
        pieces_(static_cast<double>(profile.pieces)),
        radius_(profile.radius),
        to_t_(2 * pieces_ / radius_) {}

  Real operator()(Real r) const { return (*this)(Vec<1>{r})[0]; }

  /// Several at once, whose steps of Horner's rule overlap.
  template <int N>
  Vec<N> operator()(const Vec<N>& r) const {
    Vec<N> value;
    evaluate<N>(r.entries.data(), N, [&](std::size_t n, Real f) { value.entries[n] = f; });
    return value;
  }

  /// Calls take(n, f(r[n])) for `count` distances, which are taken N at a time, and so rounded up.
  template <int N, class Take>
  void evaluate(const Real* r, std::size_t count, const Take& take) const {
    if (pieces_ == 1) {
      for (std::size_t n = 0; n < count; n += N) {
        Vec<N> values = polynomial<N>(r + n);
#pragma GCC unroll 8
        for (int k = 0; k < N; ++k) take(n + k, or_zero(r[n + k] < radius_, values[k]));
      }
    } else {
      for (std::size_t n = 0; n < count; ++n) take(n, or_zero(r[n] < radius_, piecewise(r[n])));
    }
  }

 private:
  template <int N>
  Vec<N> polynomial(const Real* r) const {
    Vec<N> t;
    Vec<N> sum;
    for (int k = 0; k < N; ++k) {
      t[k] = r[k] * to_t_ - 1.0;
      sum[k] = c_[terms_ - 1] * t[k] + c_[terms_ - 2];
    }
    const auto step = [&](std::size_t n) {
      for (int k = 0; k < N; ++k) sum[k] = sum[k] * t[k] + c_[n];
    };
    std::size_t left = terms_ - 2;
    for (; left >= 2; left -= 2) {
      step(left - 1);
      step(left - 2);
    }
    if (left == 1) step(0);
    return sum;
  }

  Real piecewise(Real r) const {
    constexpr std::size_t terms = Profile::piece_terms;
    const Real piece = floor(min(r * (to_t_ / 2), pieces_ - 1));
    const Real t = r * to_t_ - (2.0 * piece + 1.0);
    auto c = gather<terms>(c_, terms, to_indices(piece).data());
    Real value = c[terms - 1];
    for (std::size_t n = terms - 1; n-- > 0;) value = value * t + c[n];
    return value;
  }

  const double* c_;
  std::size_t terms_;
  double pieces_;
  double radius_;
  double to_t_;
};

SPHI_END_VECTOR_CODE
