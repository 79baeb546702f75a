// Particle shifting, which is not in the paper. Particles move with u + δu, away from crowding:
//   δu_i = −s U h_s Σ_j V_j ∇W_s(x_ij),   |δu_i| ≤ U/2,   U = c_0/10.
// W_s is a narrow Wendland C2 kernel of its own; w is too soft to keep close pairs apart.
//
// δu is held for the whole of a step. It changes as fast as the step is long, and stages that each
// had their own would leave RK4 an error of low order.
#pragma once

#include <numbers>

#include "solver/operators/lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

/// The sum for δu. It joins the family's loop over the pairs, which has found their distances.
template <int D>
class Crowding {
 public:
  explicit Crowding(const Workspace& workspace)
      : h_s_(shifting_h_ratio * workspace.spacing), inverse_support_(0.5 / h_s_) {}

  void add(const Vec<D>& x_ij, Real r, Real V_j) {
    const Real s = max(1.0 - r * inverse_support_, 0.0);
    sum_ += (V_j * s * (D == 1 ? s : s * s)) * x_ij;
  }

  Vec<D> shifting_velocity(const Workspace& workspace) const {
    // −W_s'(r)/r at r = 0, for h_s = 1
    constexpr double pi = std::numbers::pi;
    constexpr double peak_slope = std::array{15.0 / 8, 35 / (4 * pi), 105 / (16 * pi)}[D - 1];
    const double U = workspace.fluid.sound_speed / 10;
    double scale = workspace.method.shifting * U * peak_slope / h_s_;
    for (int a = 0; a < D; ++a) scale /= h_s_;
    Vec<D> wanted = scale * sum_;
    const double limit = workspace.shift_limit;
    return (limit / max(norm(wanted), limit)) * wanted;
  }

 private:
  double h_s_;
  double inverse_support_;
  Vec<D> sum_{};
};

/// A fixed pseudo-random direction for each particle, with components in [−1, 1).
template <int D>
Vec<D> scattered_direction(const Group& group) {
  Vec<D> direction;
  for (int a = 0; a < D; ++a) {
    std::array<double, lanes> component;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      // The finalizer of SplitMix64 (Steele, Lea and Flood 2014).
      std::uint64_t z = (std::uint64_t{group.particles[lane]} * D + a + 1) * 0x9e3779b97f4a7c15;
      z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
      z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
      component[lane] = static_cast<double>(z >> 11U) * 0x1p-52 - 1;
    }
    direction[a] = from_array(component);
  }
  return direction;
}

/// Finds δu for this step, and keeps a share of it. A perfect lattice under strain collapses into
/// lines, where the sum above is zero by symmetry; `stirring`, from 0 to 1, breaks that symmetry.
template <int D>
void hold_shift(Workspace& workspace, const Group& group, const Crowding<D>& crowding, Real share,
                Real stirring) {
  Vec<D> delta_u = crowding.shifting_velocity(workspace);
  if (any(stirring > 0.0)) {
    delta_u += (stirring * workspace.shift_limit) * scattered_direction<D>(group);
  }
  group.store((share * delta_u).entries, workspace.shifts, group.particles);
}

template <int D>
Vec<D> held_shift(const Workspace& workspace, const Group& group) {
  if (workspace.method.shifting == 0) return {};
  return slice<D>(load<D>(workspace.shifts, group.particles.data()), 0);
}

SPHI_END_VECTOR_CODE
