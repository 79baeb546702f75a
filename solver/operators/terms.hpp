#pragma once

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

/// What the model asks of an operator family at one particle.
template <int Dim>
struct Terms {
  Real D;              ///< D(u) = ∇·u
  Vec<Dim> G;          ///< G(p) = ∇p
  Vec<Dim> div_sigma;  ///< the viscous force on unit volume
  Real L_p;            ///< L(κ_s, p) = ∇·(κ_s ∇p)
  Real L_rho;          ///< L(1/ρ, ρ) = ∇·(∇ρ/ρ)
  Rates<Dim> closure;  ///< what keeps the particles regular and the run stable; not in the paper
};

SPHI_END_VECTOR_CODE
