#include "solver/time/step_limit.hpp"

#include <complex>
#include <numbers>

#include "solver/parallel.hpp"
#include "solver/particles/lattice.hpp"
#include "solver/right_hand_side.hpp"

namespace sphi::solver {
namespace {

/// The scheme at rest on a small periodic lattice. Its response to a nudge of one particle is the
/// stencil of the linearized equations, and the stencil's Fourier transform is their symbol.
class LatticeResponse {
 public:
  LatticeResponse(const Settings& settings, const FilterPair& filters)
      : side_(StepLimit::lattice_side(settings.method)),
        rest_{Fields(settings.domain.dim, 0), {}, {}} {
    lattice_case_.fluid = settings.fluid;
    lattice_case_.method = settings.method;
    lattice_case_.method.free_surface = false;
    lattice_case_.source.emplace();  // so that ρ and p can be nudged apart
    Domain& domain = lattice_case_.domain;
    domain = {settings.domain.dim, {{}, {}}, {true, true, true}, settings.domain.spacing};
    for (int a = 0; a < domain.dim; ++a) domain.box.max[a] = side_ * domain.spacing;
    const Lattice lattice(domain.box, domain.dim, domain.spacing);
    const double rho = settings.fluid.density;
    for (std::size_t k = 0; k < lattice.size(); ++k) {
      rest_.add(lattice[k], {}, rho, 0, rho * lattice.cell_volume());
    }
    rates_.emplace(lattice_case_, filters);
  }

  int side() const { return side_; }

  /// The rates for each unit added to a column of particle 0, whose natural size is `scale`.
  Fields stencil(std::size_t column, double scale) {
    const double nudge = 1e-6 * scale;
    Fields nudged = rest_.fields;
    nudged.row(0)[column] += nudge;
    rates_->begin_step(nudged, 0, 0);
    (*rates_)(nudged, rest_.mass, 0, nudged);
    for (double& value : nudged.values()) value /= nudge;
    return nudged;
  }

  /// |symbol| of a column, for `waves` waves across the lattice along each of the first `axes`.
  double symbol(const Fields& stencil, std::size_t column, int waves, int axes) const {
    const double k = 2 * std::numbers::pi * waves / lattice_case_.domain.box.max[0];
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
  Settings lattice_case_;
  Particles rest_;
  std::optional<RightHandSide> rates_;
};

}  // namespace

StepLimit::StepLimit(const Settings& settings, const FilterPair& filters)
    : fluid_(settings.fluid), cfl_(settings.cfl) {
  const int dim = settings.domain.dim;
  const std::size_t x = 0;
  const auto u = static_cast<std::size_t>(dim);
  const std::size_t rho = 2 * u;
  const std::size_t p = rho + 1;
  LatticeResponse lattice(settings, filters);
  const Fields to_x = lattice.stencil(x, settings.domain.spacing);
  const Fields to_u = lattice.stencil(u, fluid_.sound_speed);
  const Fields to_rho = lattice.stencil(rho, fluid_.density);
  const Fields to_p = lattice.stencil(p, fluid_.stiffness());

  // Along an axis and the diagonals, where each axis contributes as x does.
  for (int axes = 1; axes <= dim; ++axes) {
    for (int waves = 1; waves <= lattice.side() / 2; ++waves) {
      const auto symbol = [&](const Fields& stencil, std::size_t column) {
        return lattice.symbol(stencil, column, waves, axes);
      };
      const double frequency = std::sqrt(axes * symbol(to_p, u) * symbol(to_u, p));
      wavenumber_ = std::max(wavenumber_, frequency / fluid_.sound_speed);
      decay_rate_ = std::max({decay_rate_, symbol(to_u, u), symbol(to_rho, rho), symbol(to_p, p)});
      shifting_rate_ = std::max(shifting_rate_, axes * symbol(to_x, x));
    }
  }
}

double StepLimit::operator()(const Fields& fields) const {
  const double sound_squared = parallel_max(fields.size(), [&](std::size_t i) {
    return fluid_.bulk_modulus(fields.p(i)) / fields.rho(i);
  });
  // Only the spread of the velocities counts: the particles move with any common drift.
  return at_speed(std::sqrt(sound_squared) + norm(velocity_range(fields).size()) / 2);
}

double StepLimit::at_speed(double speed) const {
  // RK4 is stable on the left half of the disc |λ Δt| ≤ 2.6. Shifting is held through the step,
  // which is Euler's method, stable for λ Δt ≤ 2.
  return cfl_ / std::max(std::hypot(speed * wavenumber_, decay_rate_) / 2.6, shifting_rate_ / 2);
}

}  // namespace sphi::solver
