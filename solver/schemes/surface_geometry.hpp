// What the arrangement of its neighbours means for a particle in a flow with a free surface. W is
// the kernel of Discretization::plain_filter().
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/pairs/held_kernel.hpp"

SPHI_BEGIN_VECTOR_CODE

/// The inverse of a symmetric matrix that is positive definite.
template <int D>
Mat<D> inverse(const Mat<D>& M) {
  Mat<D> adjugate = cofactors(M);
  return (1.0 / dot(M[0], adjugate[0])) * adjugate;
}

/// M⁻¹ where the least eigenvalue of M is above `sound`, fading to I at half of that.
template <int D>
Mat<D> faded_inverse(const Mat<D>& M, double sound) {
  Mat<D> adjugate = cofactors(M);
  const Real determinant = dot(M[0], adjugate[0]);
  // 1/|M⁻¹| is a little below the least eigenvalue.
  const Real least = determinant / sqrt(max(double_dot(adjugate, adjugate), 1e-30));
  const Real share = clamp((2 / sound) * least - 1.0, 0.0, 1.0);
  return (share / max(determinant, 1e-30)) * adjugate + (1.0 - share) * identity<D>();
}

template <int D>
struct SurfaceGeometry {
  Mat<D> M;         ///< Σ V_j (x_j − x_i) ⊗ ∇W over the fluid
  Vec<D> to_fluid;  ///< Σ V_j ∇W over the fluid
  Vec<D> wall;      ///< w: the wall's part of D is −(u − u_wall)·w, and that of G is p w
  Vec<D> push;      ///< Crowding::push()
  Vec<D> spacing;   ///< the part of δu that keeps particles apart and off the walls
  Vec<D> force;     ///< b
  Real wall_speed;  ///< u_wall·w
  Real softness;    ///< s, the factor of D
  Real packing;     ///< Σ V W over its value in a full lattice, walls included
  Real gap;       ///< the height above the nearest wall; 10 Δx if there is none within the support
  Real undercut;  ///< 1 with air beside or below, and 0 with air only above

  /// 1 in a body of fluid, and 0 in spray.
  Real in_body() const { return clamp(10.0 * (packing - 0.5), 0.0, 1.0); }
  /// 1 in the top layer and in spray, and 0 below.
  Real on_top() const { return clamp(10.0 * (0.95 - packing), 0.0, 1.0); }
  Real top_layer() const { return on_top() * in_body(); }

  /// −(u − u_wall)·w
  Real leaving_rate(const Particle<D>& i) const { return wall_speed - dot(i.u, wall); }

  /// The wall's part of D. Fluid that leaves a wall loses its pressure within Δx/c_0, but is not
  /// put under tension.
  Real wall_divergence(const Discretization& setup, const Particle<D>& i) const {
    const double impedance = setup.fluid.density * setup.fluid.sound_speed;
    return min(leaving_rate(i), max(i.p, 0.0) / (impedance * setup.domain.spacing * softness));
  }
};

/// A row of HeldSurface::corrections: the lower triangle of B, and 1. A ghost's row is zero.
template <int D>
struct CorrectionRow {
  static constexpr std::size_t is_fluid = D * (D + 1) / 2, columns = is_fluid + 1;
  using Row = std::array<Real, columns>;

  static Row of(const Mat<D>& B) {
    Row row;
#pragma GCC unroll 9
    for (int k = 0; k < D * D; ++k) {
      const int a = k / D;
      if (k % D <= a) row[a * (a + 1) / 2 + k % D] = B[a][k % D];
    }
    row[is_fluid] = 1.0;
    return row;
  }

  static Mat<D> tensor(const Row& row) {
    Mat<D> B;
#pragma GCC unroll 9
    for (int k = 0; k < D * D; ++k) {
      const int a = std::max(k / D, k % D);
      B[k / D][k % D] = row[a * (a + 1) / 2 + std::min(k / D, k % D)];
    }
    return B;
  }
};

/// What the positions of mid-step give. arrangement.hpp finds it.
template <int D>
struct HeldSurface {
  explicit HeldSurface(const Discretization& setup)
      : W(setup.plain_filter().w_slope, Reach::short_list, setup.plain_kernel_is_w()) {}

  HeldKernel<D> W;
  ByGroup<SurfaceGeometry<D>> geometry;
  Records corrections;  ///< a CorrectionRow for each slot
  Records from_air;     ///< Σ V_j ∇W with the walls' part, for each slot
  Records is_fluid;     ///< 1 or 0 for each slot
};

SPHI_END_VECTOR_CODE
