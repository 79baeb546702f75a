#pragma once

#include "solver/base/physics.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

/// The rates of change of one particle's fields.
template <int D>
struct Rates {
  Vec<D> x, u;
  Real rho, p;
};

template <int D>
Rates<D> operator+(const Rates<D>& a, const Rates<D>& b) {
  return {a.x + b.x, a.u + b.u, a.rho + b.rho, a.p + b.p};
}

template <int D>
Rates<D> operator*(Real s, const Rates<D>& a) {
  return {s * a.x, s * a.u, s * a.rho, s * a.p};
}

/// What the model asks of a scheme at one particle.
template <int Dim>
struct Terms {
  Real D;              ///< D(u) = ∇·u
  Vec<Dim> G;          ///< G(p) = ∇p
  Vec<Dim> div_sigma;  ///< the fluid's viscous force on unit volume
  Vec<Dim> L_u;        ///< L(1, u) = ∇²u
  Vec<Dim> grad_D;     ///< ∇(∇·u), in a scheme that extends the walls
  Real L_p;            ///< L(κ_s, p) = ∇·(κ_s ∇p)
  Real L_rho;          ///< L(1/ρ, ρ) = ∇·(∇ρ/ρ)
  Mat<Dim> grad_u;     ///< this and the next two are for shifting
  Vec<Dim> grad_rho, grad_p;
  Rates<Dim> damping;  ///< of noise, where a scheme needs it
  Real stirring;       ///< from 0 to 1: how badly the scheme needs its neighbours rearranged
  Real lowered;        ///< 1 where a fit has lowered its degree
};

/// κ_s = 1/(ρ_0 c_0² + γ p)
inline Real compressibility(const Fluid& fluid, Real p) {
  return 1.0 / (fluid.stiffness() + fluid.gamma * p);
}

SPHI_END_VECTOR_CODE
