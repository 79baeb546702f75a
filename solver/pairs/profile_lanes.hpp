#pragma once

#include "solver/base/profile.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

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
    if (pieces_ == 1) {
      Vec<N> t;
      for (int k = 0; k < N; ++k) {
        t[k] = r[k] * to_t_ - 1.0;
        value[k] = c_[terms_ - 1];
      }
      for (std::size_t n = terms_ - 1; n-- > 0;) {
        for (int k = 0; k < N; ++k) value[k] = value[k] * t[k] + c_[n];
      }
    } else {
      for (int k = 0; k < N; ++k) value[k] = piecewise(r[k]);
    }
    for (int k = 0; k < N; ++k) value[k] = select(r[k] < radius_, value[k], 0.0);
    return value;
  }

 private:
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
