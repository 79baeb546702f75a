// The velocity that moves a particle, step [7].
//
// The filtered pressure cannot act on the part u′ of the velocity that deconvolution fails to
// restore. A particle that moves with u′ crosses the gradient of the flow around it, so that
// du′/dt = −u′·∇u − λ u′, where λ is the rate at which viscosity and damping remove u′. This grows
// wherever the strain outruns λ. Moving with u − β u′ leaves only 1 − β of the first term, and we
// take the least β that stops the growth. In a resolved flow that is 0, as in the paper.
#pragma once

#include "solver/operators/lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

/// β = max(0, 1 − λ/s). No direction is compressed faster than s = √((d − 1)/d S:S), where S is the
/// rate of strain.
template <int D>
Real withheld_share(const Mat<D>& grad_u, double noise_decay) {
  Mat<D> S = 0.5 * (grad_u + transpose(grad_u));
  const Real s = sqrt((D - 1.0) / D * double_dot(S, S));
  return select(s > noise_decay, 1.0 - noise_decay / s, 0.0);
}

/// β u′, with u′ = u − φ ∗ ũ. Like δu, it is found in the first stage and held through the step.
template <class Family, int D = Family::dim>
Vec<D> withheld_velocity(const Family& operators, Workspace& workspace, const Group& group,
                         const Particle<D>& i, const Mat<D>& grad_u) {
  if (workspace.method.transport == Transport::particle) return {};
  if (!workspace.first_stage)
    return slice<D>(load<D>(workspace.withheld, group.particles.data()), 0);
  const Real beta = withheld_share(grad_u, workspace.noise_decay);
  Vec<D> withheld{};
  if (any(beta > 0.0)) withheld = beta * (i.u - operators.restored_velocity(group, i));
  group.store(withheld.entries, workspace.withheld, group.particles);
  return withheld;
}

SPHI_END_VECTOR_CODE
