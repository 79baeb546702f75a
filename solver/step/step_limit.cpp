#include "solver/step/step_limit.hpp"

#include "solver/base/parallel.hpp"
#include "solver/isa/dispatch.hpp"

namespace sphi::solver {
namespace {

/// The plain SPH that a free surface blends in, as a scheme of its own.
Discretization plain_at_surface(Discretization setup) {
  const auto schemes = known_schemes();
  setup.method.scheme = *std::ranges::find_if(schemes, &SchemeTraits::tait);
  setup.method.gradient = Gradient::symmetric;
  setup.method.viscous_term = ViscousTerm::laplacian;
  setup.method.transport = Transport::particle;
  setup.method.volume = Volume::mass;
  setup.filters.phi_slope = setup.plain_filter().w_slope;
  return setup;
}

}  // namespace

Signals Signals::of(const Fields& fields, const Discretization& setup, const Exchange& exchange) {
  struct Extremes {
    Box velocities;
    double sound_squared = 0, speed_squared = 0;
  };
  const auto merge = [](Extremes& all, const Extremes& part) {
    all.velocities.merge(part.velocities);
    all.sound_squared = std::max(all.sound_squared, part.sound_squared);
    all.speed_squared = std::max(all.speed_squared, part.speed_squared);
  };
  const auto add = [&](Extremes& all, std::size_t i) {
    const Point u = fields.u(i);
    merge(all, {{u, u}, setup.fluid.bulk_modulus(fields.p(i)) / fields.rho(i), dot(u, u)});
  };
  const Extremes own = parallel_reduce(fields.size(), Extremes{}, add, merge);
  return {exchange.merge(own.velocities), std::sqrt(exchange.max(own.sound_squared)),
          setup.has_ghosts() ? std::sqrt(exchange.max(own.speed_squared)) : 0};
}

StepLimit::StepLimit(const Discretization& discretization, double cfl)
    : fluid_(discretization.fluid),
      spacing_(discretization.domain.spacing),
      cfl_(cfl),
      holds_positions_(discretization.holds_positions()),
      takes_eigenvalue_(discretization.has_free_surface() &&
                        !discretization.method.scheme.deconvolves) {
  modes_.include(discretization);
  if (!discretization.has_free_surface()) return;
  modes_.include(plain_at_surface(discretization));
  // The terms of surface_terms.hpp are held as shifting is, and none is faster than this.
  modes_.held_rate = std::max(modes_.held_rate, 0.6 * fluid_.sound_speed / spacing_);
}

double StepLimit::operator()(const Signals& signals) const {
  // The fluid passes the dummies at its full speed against their wall.
  const double flow_speed = std::max(signals.flow_speed(), signals.speed_past_walls);
  // A particle must meet a wall before it is through the half spacing in which that turns it.
  const double spacing = cfl_ * spacing_;
  if (holds_positions_) return std::min(at_speed(signals.sound_speed), 0.4 * spacing / flow_speed);
  // Particles that move through the step carry the sound along.
  return std::min(at_speed(signals.sound_speed + flow_speed),
                  0.3 * spacing / signals.speed_past_walls);
}

double StepLimit::at_speed(double speed) const {
  // No wave has both the highest frequency and the fastest decay, so this bound is generous. The
  // shorter step keeps RK4's error small, which is of no use in a flow with a free surface. But
  // φ needs the margin there, where its filter fades.
  double rate = std::hypot(speed * modes_.wavenumber, modes_.decay_rate);
  if (takes_eigenvalue_) {
    rate = std::min(rate, modes_.eigenvalue * std::max(speed / fluid_.sound_speed, 1.0));
  }
  // RK4 is stable on the left half of the disc |λ Δt| ≤ 2.6. Shifting is held through the step,
  // which is Euler's method, stable for λ Δt ≤ 2.
  return cfl_ / std::max(rate / 2.6, modes_.held_rate / 2);
}

}  // namespace sphi::solver
