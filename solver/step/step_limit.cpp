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

}  // namespace

Signals Signals::of(const Fields& fields, const Fluid& fluid, const Exchange& exchange) {
  const double sound_squared = parallel_max(fields.size(), [&](std::size_t i) {
    return fluid.bulk_modulus(fields.p(i)) / fields.rho(i);
  });
  return {velocity_range(fields, exchange), std::sqrt(exchange.max(sound_squared))};
}

StepLimit::StepLimit(const Discretization& discretization, double cfl)
    : fluid_(discretization.fluid), cfl_(cfl) {
  const int dim = discretization.domain.dim;
  const FieldColumns columns(dim);
  const std::size_t x = columns.x;
  const std::size_t u = columns.u;
  const std::size_t rho = columns.rho;
  const std::size_t p = columns.p;
  LatticeResponse lattice(discretization);
  const Fields to_x = lattice.stencil(x, discretization.domain.spacing);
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

double StepLimit::at_speed(double speed) const {
  // RK4 is stable on the left half of the disc |λ Δt| ≤ 2.6. Shifting is held through the step,
  // which is Euler's method, stable for λ Δt ≤ 2.
  return cfl_ / std::max(std::hypot(speed * wavenumber_, decay_rate_) / 2.6, shifting_rate_ / 2);
}

}  // namespace sphi::solver
