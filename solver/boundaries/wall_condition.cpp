#include "solver/boundaries/wall_condition.hpp"

namespace sphi::solver {
namespace {

/// τ, from 0 to 1: how far P can be trusted, if it misses the wall's velocity by this much. It
/// falls at a corner, in a gap and at a waterline, where the window is partly empty, and wherever P
/// does not resolve the flow.
double trust(const Extension& P, const Point& miss, const Fluid& fluid) {
  const double filled = std::clamp((P.conditioning - 0.02) / 0.08, 0.0, 1.0);
  if (filled == 0) return 0;
  // q is the rms residual of the pinned fit, over the rms variation. It is 1 in still water.
  constexpr double half_trust = 0.06;
  const double still = std::pow(1e-10 * fluid.sound_speed, 2);
  const double q_squared =
      (P.residual + P.pin_residual * dot(miss, miss) + still) / (P.variation + still);
  return filled * filled * (3 - 2 * filled) /
         (1 + std::pow(q_squared / (half_trust * half_trust), 2));
}

/// u(dummy) − u(mirror) for a velocity along the wall that is free of shear: ∂u/∂n = K u.
Point turning(const Dummy& dummy, const Point& u) {
  const Point K_u = dummy.curvature * u;
  if (dot(K_u, K_u) == 0) return {};
  const double d = dummy.depth();
  const double bend = dot(u, K_u) / std::max(dot(u, u), 1e-300);
  return -2 * d / std::max(1 + d * bend, 0.25) * K_u;
}

}  // namespace

[[gnu::flatten]] WallCondition::WallCondition(const Discretization& setup, const Dummy& dummy,
                                              const Given& given, FlowValues mirror,
                                              const Point& shortfall,
                                              const std::optional<Extension>& P)
    : frame_at_mirror_(given.carried + cross(given.spin, dummy.surface - dummy.x)),
      frame_at_dummy_(2 * given.carried - frame_at_mirror_),
      carry_(dot(given.force, shortfall)),
      slip_(given.slip) {
  enter_frame(mirror);
  const Fluid& fluid = setup.fluid;
  const double d = dummy.depth();
  const Point n = dummy.normal();
  const auto tangential = [&](const Point& v) { return v - dummy.normal_part * v; };

  // Where the wall gives the velocity, the dummy has 2 u_wall − u.
  const Point turn = turning(dummy, tangential(mirror.u));
  frictionless_u_ = 2 * given.velocity + tangential(turn - 2 * given.velocity);
  viscous_u_ = slip_ ? frictionless_u_ : 2 * given.velocity;
  AtWall at_wall{mirror.u + 0.5 * turn, mirror.rho};
  const double tau = P ? extend(setup, dummy, given, turn, *P, at_wall) : 0;

  // The momentum equation on the wall: ∂p/∂n = ρ (n·(b − a − 2 Ω × u) + u·K u) − μ n·∇×∇×u.
  const Point& u = at_wall.u;
  const double rho = std::max(at_wall.rho, fluid.density / 2);
  G_ = rho * (dot(n, given.force - 2 * cross(given.spin, u)) + dot(u, dummy.curvature * u)) -
       at_wall.curl_curl;
  p_ -= 2 * d * G_;

  // The diffusion conducts heat, which needs a condition: ρ follows p along the mirror's isentrope,
  // so that the wall is adiabatic. Without it each particle keeps its entropy, and P goes on.
  if (P && setup.method.diffusion == 0) {
    rho_ = tau *
           (P->at_dummy.rho - P->at_mirror.rho -
            mirror.rho * (P->at_dummy.p - P->at_mirror.p) / fluid.bulk_modulus(mirror.p + p_ / 2));
  }

  // A wall cannot pull on a fluid that has a free surface, which would come away instead. The
  // weight of half a layer along the wall is allowed, so that the dummies just above a waterline
  // cancel the pressure of the particles just below it.
  if (setup.has_free_surface()) {
    least_p_ = -rho * norm(tangential(given.force)) * setup.domain.spacing / 2;
    lets_go_ = mirror.p + p_ / 2 < least_p_ && dot(n, mirror.u - given.velocity) > 0;
  }
}

/// Adds what P says beyond the mirror, as far as it is trusted. Returns the τ of the extension.
double WallCondition::extend(const Discretization& setup, const Dummy& dummy, const Given& given,
                             const Point& turn, Extension P, AtWall& at_wall) {
  enter_frame(dummy, given, P);
  const Fluid& fluid = setup.fluid;
  const double nu = fluid.viscosity + setup.artificial_viscosity();
  const double d = dummy.depth();
  const auto normal = [&](const Point& v) { return dummy.normal_part * v; };
  const auto tangential = [&](const Point& v) { return v - normal(v); };

  const Point miss = given.velocity - P.at_surface.u;
  const double tau_fit = trust(P, normal(miss), fluid);
  const double tau = setup.extends_walls() ? tau_fit : 0;

  // Where the wall gives the velocity: the even part of P, pinned to u_wall. Along a wall without
  // friction, P goes on.
  const Point even_part = P.at_dummy.u + P.at_mirror.u + P.pin * miss - 2 * given.velocity;
  frictionless_u_ =
      frictionless_u_ + tau * (normal(even_part) + tangential(P.at_dummy.u - P.at_mirror.u - turn));
  at_wall.u = at_wall.u + tau * (P.at_surface.u - P.at_mirror.u - 0.5 * turn);
  if (slip_) {
    const Point shear = tangential(P.slope.u - dummy.curvature * P.at_surface.u);
    viscous_u_ = frictionless_u_ + (nu > 0 ? 2 * d * tau : 0) * shear;
  } else {
    const double tau_no_slip = trust(P, miss, fluid);
    const SchemeTraits& scheme = setup.method.scheme;
    if (setup.extends_walls()) {
      viscous_u_ = viscous_u_ + tau * normal(even_part) + tau_no_slip * tangential(even_part);
    } else if (scheme.deconvolves ? setup.filters_ghosts() : scheme.sums_gradients) {
      // A kernel sum gains from P's curvature too. Mirrored filtered fields would lose by it.
      const Point bent = P.at_dummy.u + P.at_mirror.u - 2 * P.at_surface.u;
      viscous_u_ = viscous_u_ + tau_no_slip * tangential(bent);
    }
    at_wall.u = at_wall.u + tau_no_slip * (given.velocity - at_wall.u);
  }

  at_wall.rho += tau * (P.at_surface.rho - P.at_mirror.rho);
  at_wall.curl_curl = tau_fit * fluid.density * nu * dot(dummy.normal(), P.curl_curl);
  p_ = tau * (P.at_dummy.p - P.at_mirror.p + 2 * d * P.slope.p);
  return tau;
}

/// Also carries the pressure to the mirror point.
void WallCondition::enter_frame(FlowValues& mirror) const {
  mirror.u = mirror.u - frame_at_mirror_;
  mirror.p += mirror.rho * carry_;
}

void WallCondition::enter_frame(const Dummy& dummy, const Given& given, Extension& P) const {
  P.at_mirror.u = P.at_mirror.u - frame_at_mirror_;
  P.at_dummy.u = P.at_dummy.u - frame_at_dummy_;
  P.at_surface.u = P.at_surface.u - given.carried;
  if (given.spin != Point{}) P.slope.u = P.slope.u - cross(given.spin, dummy.normal());
}

/// Each field goes straight from the surface to the mirror point, but for the bend that P has.
Traction WallCondition::traction(const Discretization& setup, const Dummy& dummy,
                                 const Given& given, FlowValues mirror, Extension P) const {
  enter_frame(mirror);
  enter_frame(dummy, given, P);
  const double d = dummy.depth();
  const Point n = dummy.normal();
  const Point miss = given.velocity - P.at_surface.u;
  const double tau = trust(P, slip_ ? dot(miss, n) * n : miss, setup.fluid);
  const double p = mirror.p - d * G_ - tau * (P.at_mirror.p - P.at_surface.p - d * P.slope.p);
  const Point bend = P.at_mirror.u - P.at_surface.u - d * P.slope.u;
  const Point slope = 1 / d * (mirror.u - given.velocity - tau * bend);
  // σ n. Without slip it has no normal part, since ∇·u = 0; with slip it has no other.
  const double mu = setup.fluid.dynamic_viscosity();
  const Point shear = slope - dummy.curvature * given.velocity;
  const Point viscous = slip_ ? 2 * mu * dot(n, slope) * n : mu * (shear - dot(n, shear) * n);
  if (setup.has_free_surface() && p <= 0) return {false, 0, viscous};
  return {true, p, viscous, mirror.rho * given.force};
}

[[gnu::flatten]] FlowValues WallCondition::reflect(const Discretization& setup, const Dummy& dummy,
                                                   FlowValues mirror, bool with_friction) const {
  enter_frame(mirror);
  const Fluid& fluid = setup.fluid;
  const Point reversed = with_friction && !slip_ ? mirror.u : dummy.normal_part * mirror.u;
  const double p = std::max(mirror.p + p_, least_p_);
  const double rho = std::max(mirror.rho, fluid.density / 2);
  const double compression = (p - mirror.p) / fluid.bulk_modulus((p + mirror.p) / 2) + rho_ / rho;
  const Point u = mirror.u - 2 * reversed + (with_friction ? viscous_u_ : frictionless_u_);
  return {frame_at_dummy_ + (lets_go_ ? u + dummy.normal_part * (mirror.u - u) : u),
          rho * (1 + std::clamp(compression, -0.5, 0.5)), p};
}

}  // namespace sphi::solver
