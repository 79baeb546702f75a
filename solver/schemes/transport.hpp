// The velocity that moves a particle, step [7].
//
// The filtered pressure cannot act on the part u′ of the velocity that deconvolution fails to
// restore. A particle that moves with u′ crosses the gradient of the flow around it, so that
// du′/dt = −u′·∇u − λ u′, where λ is the rate at which viscosity and damping remove u′. This grows
// wherever the strain outruns λ. Moving with u − β u′ leaves only 1 − β of the first term, and we
// take the least β that stops the growth. In a resolved flow that is 0, as in the paper.
#pragma once

#include "solver/base/discretization.hpp"
#include "solver/simd/tensor.hpp"

SPHI_BEGIN_VECTOR_CODE

/// β = max(0, 1 − λ/s). No direction is compressed faster than s = √((d − 1)/d S:S), where S is the
/// rate of strain.
template <int D>
Real withheld_share(const Mat<D>& grad_u, double noise_decay) {
  Mat<D> S = 0.5 * (grad_u + transpose(grad_u));
  const Real s = sqrt((D - 1.0) / D * double_dot(S, S));
  return select(s > noise_decay, 1.0 - noise_decay / s, 0.0);
}

/// λ: the limit for short waves of the viscous terms' symbol, plus the damping. Such waves are
/// absent from ũ, so that L(1, u) tends to u ∫ φ'/r dV. The stress form does not see them.
inline double noise_decay_rate(const Discretization& setup) {
  const double symbol = -setup.filters.phi_slope.moment(setup.domain.dim, 0);
  const double viscosity =
      (setup.sums_laplacian() ? setup.fluid.viscosity : 0) + setup.artificial_viscosity();
  const double plain_symbol = -2 * setup.plain_filter().w_slope.moment(setup.domain.dim, 0);
  return viscosity * symbol + setup.noise_viscosity(0) * plain_symbol +
         (setup.damps_velocity() ? setup.damping_rate() : 0);
}

SPHI_END_VECTOR_CODE
