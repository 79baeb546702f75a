// Particle shifting, which is not in the paper. Particles move with u + δu, away from crowding:
//   δu_i = −s U h_s Σ_j V_j ∇W_s(x_ij),   |δu_i| ≤ U/2,   U = c_0/10.
// W_s is a narrow Wendland C2 kernel of its own; w is too soft to keep close pairs apart.
#pragma once

#include <numbers>

#include "solver/base/discretization.hpp"
#include "solver/pairs/lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

/// The sum for δu. It joins a scheme's loop over the pairs, which has found their distances.
template <int D>
class Crowding {
 public:
  explicit Crowding(const Discretization& setup)
      : h_s_(shifting_h_ratio * setup.domain.spacing), inverse_support_(0.5 / h_s_) {}

  void add(const Vec<D>& x_ij, Real r, Real V_j) {
    const Real s = max(1.0 - r * inverse_support_, 0.0);
    sum_ += (V_j * s * (D == 1 ? s : s * s)) * x_ij;
  }

  /// −h_s Σ_j V_j ∇W_s
  Vec<D> push() const {
    // −W_s'(r)/r at r = 0, for h_s = 1
    constexpr double pi = std::numbers::pi;
    double scale = std::array{15.0 / 8, 35 / (4 * pi), 105 / (16 * pi)}[D - 1] / h_s_;
    for (int a = 0; a < D; ++a) scale /= h_s_;
    return scale * sum_;
  }

 private:
  double h_s_;
  double inverse_support_;
  Vec<D> sum_{};
};

/// A pseudo-random direction with components in [−1, 1), fixed for each cell of Δx/2. It depends on
/// a particle's place alone, and so neither on its id nor on its storage.
template <int D>
Vec<D> scattered_direction(const Domain& domain, const Vec<D>& x) {
  // The finalizer of SplitMix64 (Steele, Lea and Flood 2014).
  const auto mix = [](std::uint64_t z) {
    z = (z + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
  };
  std::array<std::uint64_t, lanes> hash{};
  for (int a = 0; a < D; ++a) {
    // The cells are offset so that no lattice lies on their faces, where round-off would decide.
    const Real place = (x[a] - domain.box.min[a]) * (2 / domain.spacing) + std::numbers::inv_pi;
    const auto cell = to_array(floor(place));
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      hash[lane] = mix(mix(hash[lane]) ^ std::bit_cast<std::uint64_t>(cell[lane]));
    }
  }
  Vec<D> direction;
  for (int a = 0; a < D; ++a) {
    std::array<double, lanes> component;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      component[lane] = static_cast<double>(mix(hash[lane] + a) >> 11U) * 0x1p-52 - 1;
    }
    direction[a] = from_array(component);
  }
  return direction;
}

/// δu from Crowding::push(), at most half of `speed` and of U. A perfect lattice under strain
/// collapses into lines, where the crowding is zero by symmetry; `stirring`, from 0 to 1, breaks
/// that symmetry.
template <int D>
Vec<D> shifting_velocity(const Discretization& setup, const Vec<D>& push, const Particle<D>& i,
                         Real stirring, Real speed) {
  const double U = setup.fluid.sound_speed / 10;
  const Real limit = 0.5 * clamp(speed, 1e-12 * U, U);
  Vec<D> wanted = (setup.method.shifting * U) * push;
  Vec<D> delta_u = (limit / max(norm(wanted), limit)) * wanted;
  if (any(stirring > 0.0)) delta_u += (stirring * limit) * scattered_direction(setup.domain, i.x);
  return delta_u;
}

SPHI_END_VECTOR_CODE
