#pragma once

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// Where a rigid body is, and how it moves, at one time.
struct Pose {
  Point pivot{};  ///< at t = 0
  Point shift{}, velocity{}, acceleration{};
  double angle = 0;
  Tensor rotation = Tensor::identity(3);
  Point spin{}, spin_rate{};  ///< Ω and dΩ/dt

  Point center() const { return pivot + shift; }

  /// Where the body's point is that was at x at t = 0, and back.
  Point forward(const Point& x) const { return center() + rotation * (x - pivot); }
  Point backward(const Point& x) const {
    const Point arm = x - center();
    return pivot + arm[0] * rotation.row[0] + arm[1] * rotation.row[1] + arm[2] * rotation.row[2];
  }

  /// R T Rᵀ
  Tensor turned(const Tensor& T) const {
    Tensor result;
    for (int a = 0; a < 3; ++a) {
      for (int b = 0; b < 3; ++b) result.row[a][b] = dot(rotation.row[a], T * rotation.row[b]);
    }
    return result;
  }

  Point velocity_at(const Point& x) const { return velocity + cross(spin, x - center()); }
  Point acceleration_at(const Point& x) const {
    const Point arm = x - center();
    return acceleration + cross(spin_rate, arm) + cross(spin, cross(spin, arm));
  }
};

}  // namespace sphi::solver
