// What one neighbour adds to the paper's operators D, G and L. Notation: x_ij = x_i − x_j and
// F = V_j φ′(r)/r, so that V_j ∇φ_ij = F x_ij. The prefix f marks a filtered particle: fj.p is
// ⟨p⟩_j.
#pragma once

#include "solver/schemes/model.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Over all neighbours, before any renormalization.
template <int D>
struct PairSums {
  Mat<D> minus_M, grad_u;
  Vec<D> grad_p, grad_rho, G, L_u, L_x;
  Real L_p, L_rho;
  Rates<D> residual;
};

/// The parts of PairSums that read no field.
template <int D>
struct GeometrySums {
  Mat<D> minus_M;  ///< Σ F x_ij ⊗ x_ij, by its lower triangle
  Vec<D> x;        ///< L(1, x)/2

  void add(const Pair<D>& pair) { x += add_to_M(pair); }

  /// `even_F` is F with the weight of anisotropy.hpp.
  void add(const Pair<D>& pair, Real even_F) {
    add_to_M(pair);
    x += even_F * in_register(pair.x_ij);
  }

  void copy_to(PairSums<D>& sum) const {
    sum.minus_M = minus_M;
    sum.L_x = 2.0 * x;
  }

 private:
  /// Returns V_j ∇φ.
  Vec<D> add_to_M(const Pair<D>& pair) {
    Vec<D> x_ij = in_register(pair.x_ij);
    Vec<D> V_grad_phi = in_register(pair.F) * x_ij;
#pragma GCC unroll 9
    for (int k = 0; k < D * D; ++k) {
      if (k % D <= k / D) minus_M[k / D][k % D] += x_ij[k / D] * V_grad_phi[k % D];
    }
    return V_grad_phi;
  }
};

/// The parts for the fields First … Last − 1 of FlowColumns.
template <int D, int First, int Last>
struct FlowSums {
  Tuple<Vec<D>, Last - First> gradient;
  Vec<Last - First> L;  ///< without its constant factor
};

/// Without Deconvolve, a filtered particle is the particle itself. Without WeighsU, the velocity's
/// gradient lacks its weight ρ.
template <int D, bool Deconvolve, bool WeighsU>
struct PairTerms {
  static constexpr int p = FlowColumns(D).p, rho = FlowColumns(D).rho;

  const Fluid& fluid;
  bool sums_L_u;
  const Particle<D>& i;
  const Filtered<D>& fi;
  const Vec<D>& u_0;
  const Real& kappa_i;

  template <int First, int Last>
  void add(const auto& pair, const Filtered<D>& fj, Real even_F,
           FlowSums<D, First, Last>& sum) const {
    Vec<D> x_ij = in_register(pair.x_ij);
    const Real F = in_register(pair.F);
#pragma GCC unroll 8
    for (int field = First; field < Last; ++field) {
      const Real along = gradient_term(field, F, fj);
      sum.gradient[field - First] += along * x_ij;
      if (!Deconvolve && !WeighsU) {
        sum.L[field - First] += along;
      } else if (field >= D || sums_L_u) {
        sum.L[field - First] += L_term(field, F, even_F, pair.j, fj);
      }
    }
  }

  /// G = Σ V_j (p_i ⟨ρ⟩_j/ρ_i + p_j ⟨ρ⟩_i/ρ_j) ∇φ (eqn:2017d11): conservative, of order 2
  Vec<D> symmetric_gradient(const auto& pair, const Filtered<D>& fj) const {
    const Particle<D>& j = pair.j;
    return (i.p * i.inverse_rho * fj.rho + j.p * j.inverse_rho * fi.rho) * (pair.F * pair.x_ij);
  }

  template <int First, int Last>
  static void finish(const FlowSums<D, First, Last>& part, PairSums<D>& sum) {
#pragma GCC unroll 8
    for (int field = First; field < Last; ++field) {
      const double factor = !Deconvolve ? -2 : field < D ? -1 : -0.5;
      const Real L = factor * part.L[field - First];
      if (field == p) {
        sum.grad_p = part.gradient[field - First];
        sum.L_p = L;
      } else if (field == rho) {
        sum.grad_rho = part.gradient[field - First];
        sum.L_rho = L;
      } else {
        sum.grad_u[field] = part.gradient[field - First];
        sum.L_u[field] = L;
      }
    }
  }

 private:
  /// The factor of x_ij.
  Real gradient_term(int field, Real F, const Filtered<D>& fj) const {
    // ∇f = Σ V_j (⟨f⟩_j − ⟨f⟩_i) ∇φ: the filtered field gives order 2n + 2
    if (field == p) return F * (fj.p - fi.p);
    if (field == rho) return F * (fj.rho - fi.rho);

    // ρ ∇u = Σ V_j ⟨ρ⟩_j (ũ_j − u_i) ⊗ ∇φ, whose trace is ρ D (eqn:2017d12). Renormalized, it is
    // split at u_0 = ũ_i, and the part (ũ_i − u_i) ⊗ ∇ρ takes the difference form of ∇ρ. Else the
    // noise in u_i meets Σ V_j ∇φ ≠ 0, and grows without viscosity.
    return (WeighsU ? F * fj.rho : F) * (fj.u[field] - u_0[field]);
  }

  /// L(κ, f) = −½ Σ [(⟨κ⟩_i + ⟨κ⟩_j)(f_j − f_i) + (κ_i + κ_j)(⟨f⟩_j − ⟨f⟩_i)] F (eqn:2017d13).
  /// The velocity has κ = 1, and so have ρ and p of `sph`.
  Real L_term(int field, Real F, Real even_F, const Particle<D>& j, const Filtered<D>& fj) const {
    if (!Deconvolve) return F * (j.flow()[field] - i.flow()[field]);
    if (field == p) {
      const Real kappa_j = compressibility(fluid, j.p);
      return F * ((fi.kappa + fj.kappa) * (j.p - i.p) + (kappa_i + kappa_j) * (fj.p - fi.p));
    }
    if (field == rho) {
      return F * ((fi.inverse_rho + fj.inverse_rho) * (j.rho - i.rho) +
                  (i.inverse_rho + j.inverse_rho) * (fj.rho - fi.rho));
    }
    return even_F * ((j.u[field] + fj.u[field]) - (i.u[field] + fi.u[field]));
  }
};

SPHI_END_VECTOR_CODE
