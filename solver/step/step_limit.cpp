#include "solver/step/step_limit.hpp"

#include <complex>
#include <numbers>

#include "solver/base/lattice.hpp"
#include "solver/base/parallel.hpp"
#include "solver/step/unbounded_rates.hpp"

namespace sphi::solver {
namespace {

/// The scheme at rest on a small periodic lattice. Its response to a nudge of one particle is the
/// stencil of the linearized equations, and the stencil's Fourier transform is their symbol.
class LatticeResponse {
 public:
  explicit LatticeResponse(Discretization periodic)
      : side_(StepLimit::lattice_side(periodic.method)),
        rest_{Fields(periodic.domain.dim, 0), {}, {}} {
    periodic.method.free_surface = false;
    periodic.on_tait_curve = false;  // so that ρ and p can be nudged apart
    Domain& domain = periodic.domain;
    domain = {domain.dim, {{}, {}}, {true, true, true}, domain.spacing};
    for (int a = 0; a < domain.dim; ++a) domain.box.max[a] = side_ * domain.spacing;
    const Lattice lattice(domain.box, domain.dim, domain.spacing);
    const double rho = periodic.fluid.density;
    for (std::size_t k = 0; k < lattice.size(); ++k) {
      rest_.add(lattice[k], {}, rho, 0, rho * lattice.cell_volume());
    }
    rates_.emplace(std::move(periodic));
  }

  int side() const { return side_; }

  /// The rates for each unit added to a column of particle 0, whose natural size is `scale`.
  Fields stencil(std::size_t column, double scale) {
    const double nudge = 1e-6 * scale;
    Particles nudged = rest_;
    nudged.fields.row(0)[column] += nudge;
    Fields response = (*rates_)(nudged);
    for (double& value : response.values()) value /= nudge;
    return response;
  }

  /// |symbol| of a column, for `waves` waves across the lattice along each of the first `axes`.
  double symbol(const Fields& stencil, std::size_t column, int waves, int axes) const {
    const double k = 2 * std::numbers::pi * waves / rates_->discretization().domain.box.max[0];
    std::complex<double> sum;
    for (std::size_t i = 0; i < rest_.size(); ++i) {
      double phase = 0;
      for (int a = 0; a < axes; ++a) phase += k * rest_.fields.row(i)[a];
      sum += stencil.row(i)[column] * std::polar(1.0, phase);
    }
    return std::abs(sum);
  }

 private:
  int side_;
  Particles rest_;
  std::optional<UnboundedRates> rates_;
};

/// The plain SPH that a free surface blends in, as a scheme of its own.
Discretization plain_at_surface(Discretization setup) {
  const auto schemes = known_schemes();
  setup.method.scheme = *std::ranges::find_if(schemes, &SchemeTraits::tait);
  setup.method.gradient = Gradient::symmetric;
  setup.method.viscous_term = ViscousTerm::laplacian;
  setup.method.transport = Transport::particle;
  setup.method.volume = Volume::mass;
  setup.filters.phi_slope = setup.plain_slope();
  return setup;
}

/// The scheme without damping, and with the pressure diffused at the rate of the walls' damping.
Discretization diffusing_alone(Discretization setup) {
  const Fluid& fluid = setup.fluid;
  setup.method.damping = 0;
  setup.method.diffusion = setup.wall_sound_damping() * (fluid.gamma - 1) /
                           (fluid.gamma * setup.filters.h * fluid.sound_speed);
  return setup;
}

}  // namespace

Signals Signals::of(const Fields& fields, const Discretization& setup, const Exchange& exchange) {
  const auto largest_root = [&](auto square) {
    return std::sqrt(exchange.max(parallel_max(fields.size(), square)));
  };
  const auto sound = [&](std::size_t i) {
    return setup.fluid.bulk_modulus(fields.p(i)) / fields.rho(i);
  };
  const auto speed = [&](std::size_t i) { return dot(fields.u(i), fields.u(i)); };
  return {velocity_range(fields, exchange), largest_root(sound),
          setup.has_ghosts() ? largest_root(speed) : 0};
}

StepLimit::StepLimit(const Discretization& discretization, double cfl)
    : fluid_(discretization.fluid), spacing_(discretization.domain.spacing), cfl_(cfl) {
  count_terms(discretization);
  if (!discretization.has_free_surface()) return;
  count_terms(plain_at_surface(discretization));
  // The terms of surface_terms.hpp are held as shifting is, and none is faster than this.
  held_rate_ = std::max(held_rate_, 0.7 * fluid_.sound_speed / spacing_);
}

void StepLimit::count_terms(const Discretization& terms) {
  const int dim = terms.domain.dim;
  const FieldColumns columns(dim);
  const std::size_t x = columns.x;
  const std::size_t u = columns.u;
  const std::size_t rho = columns.rho;
  const std::size_t p = columns.p;
  LatticeResponse lattice(terms);
  const Fields to_x = lattice.stencil(x, spacing_);
  const Fields to_u = lattice.stencil(u, fluid_.sound_speed);
  const Fields to_rho = lattice.stencil(rho, fluid_.density);
  const Fields to_p = lattice.stencil(p, fluid_.stiffness());
  std::optional<Fields> diffused_p;
  if (terms.extends_walls()) {
    diffused_p = LatticeResponse(diffusing_alone(terms)).stencil(p, fluid_.stiffness());
  }

  // Along an axis and the diagonals, where each axis contributes as x does.
  for (int axes = 1; axes <= dim; ++axes) {
    for (int waves = 1; waves <= lattice.side() / 2; ++waves) {
      const auto symbol = [&](const Fields& stencil, std::size_t column) {
        return lattice.symbol(stencil, column, waves, axes);
      };
      const double frequency = std::sqrt(axes * symbol(to_p, u) * symbol(to_u, p));
      wavenumber_ = std::max(wavenumber_, frequency / fluid_.sound_speed);
      // The walls' damping of sound has a Laplacian's symbol, as the pressure's diffusion has.
      const double sound_damping = diffused_p ? symbol(*diffused_p, p) : 0;
      decay_rate_ = std::max(
          {decay_rate_, symbol(to_u, u) + sound_damping, symbol(to_rho, rho), symbol(to_p, p)});
      held_rate_ = std::max(held_rate_, axes * symbol(to_x, x));
    }
  }
}

double StepLimit::operator()(const Signals& signals) const {
  // The fluid passes the dummies at its full speed against their wall. A particle also needs
  // several stages within the half spacing in which a wall turns it.
  const double flow_speed = std::max(signals.flow_speed(), signals.speed_past_walls);
  return std::min(at_speed(signals.sound_speed + flow_speed),
                  cfl_ * 0.3 * spacing_ / signals.speed_past_walls);
}

double StepLimit::at_speed(double speed) const {
  // RK4 is stable on the left half of the disc |λ Δt| ≤ 2.6. Shifting is held through the step,
  // which is Euler's method, stable for λ Δt ≤ 2.
  return cfl_ / std::max(std::hypot(speed * wavenumber_, decay_rate_) / 2.6, held_rate_ / 2);
}

}  // namespace sphi::solver
