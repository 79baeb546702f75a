#include "solver/step/lattice_modes.hpp"

#include <Eigen/Eigenvalues>
#include <complex>
#include <numbers>

#include "solver/base/lattice.hpp"
#include "solver/step/unbounded_rates.hpp"

namespace sphi::solver {
namespace {

/// The scheme at rest on a small periodic lattice. Its response to a nudge of one particle is the
/// stencil of the linearized equations, and the stencil's Fourier transform is their symbol.
class LatticeResponse {
 public:
  explicit LatticeResponse(Discretization periodic)
      : side_(LatticeModes::side(periodic.method)), rest_{Fields(periodic.domain.dim, 0), {}, {}} {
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

  /// The symbol of a column, for `waves` waves across the lattice along each of the first `axes`.
  std::complex<double> symbol(const Fields& stencil, std::size_t column, int waves,
                              int axes) const {
    const double k = 2 * std::numbers::pi * waves / rates_->discretization().domain.box.max[0];
    std::complex<double> sum;
    for (std::size_t i = 0; i < rest_.size(); ++i) {
      double phase = 0;
      for (int a = 0; a < axes; ++a) phase += k * (rest_.fields.row(i)[a] - rest_.fields.row(0)[a]);
      sum += stencil.row(i)[column] * std::polar(1.0, phase);
    }
    return sum;
  }

 private:
  int side_;
  Particles rest_;
  std::optional<UnboundedRates> rates_;
};

/// The scheme without damping, and with the pressure diffused at the rate of the walls' damping.
Discretization diffusing_alone(Discretization setup) {
  const Fluid& fluid = setup.fluid;
  setup.method.damping = 0;
  setup.method.diffusion = setup.wall_sound_damping() * (fluid.gamma - 1) /
                           (fluid.gamma * setup.filters.h * fluid.sound_speed);
  return setup;
}

}  // namespace

void LatticeModes::include(const Discretization& terms) {
  const int dim = terms.domain.dim;
  const double c = terms.fluid.sound_speed;
  const double impedance = terms.fluid.density * c;
  const FieldColumns columns(dim);
  const std::size_t x = columns.x;
  const std::size_t u = columns.u;
  const std::size_t rho = columns.rho;
  const std::size_t p = columns.p;
  LatticeResponse lattice(terms);
  const Fields to_x = lattice.stencil(x, terms.domain.spacing);
  const Fields to_u = lattice.stencil(u, c);
  const Fields to_rho = lattice.stencil(rho, terms.fluid.density);
  const Fields to_p = lattice.stencil(p, terms.fluid.stiffness());
  std::optional<Fields> diffused_p;
  if (terms.extends_walls()) {
    diffused_p = LatticeResponse(diffusing_alone(terms)).stencil(p, terms.fluid.stiffness());
  }

  // Along an axis and the diagonals, where each axis contributes as x does.
  for (int axes = 1; axes <= dim; ++axes) {
    for (int waves = 1; waves <= lattice.side() / 2; ++waves) {
      const auto symbol = [&](const Fields& stencil, std::size_t column) {
        return lattice.symbol(stencil, column, waves, axes);
      };
      const auto size = [&](const Fields& stencil, std::size_t column) {
        return std::abs(symbol(stencil, column));
      };
      wavenumber = std::max(wavenumber, std::sqrt(axes * size(to_p, u) * size(to_u, p)) / c);
      // The walls' damping of sound has a Laplacian's symbol, as the pressure's diffusion has.
      const double sound_damping = diffused_p ? size(*diffused_p, p) : 0;
      decay_rate =
          std::max({decay_rate, size(to_u, u) + sound_damping, size(to_rho, rho), size(to_p, p)});
      held_rate = std::max(held_rate, axes * size(to_x, x));

      // The equations for c_0 ρ/ρ_0, p/(ρ_0 c_0) and the velocity along the wave. That is taken a
      // quarter of a period ahead, which makes them real. The velocity across the wave only decays.
      const double along = std::sqrt(axes);
      const double u_on_u = symbol(to_u, u).real();
      const double u_on_other_u = axes > 1 ? symbol(to_u, u + 1).real() : 0;
      const Eigen::Matrix3d rates{{symbol(to_rho, rho).real(), symbol(to_p, rho).real() * c * c,
                                   -along * symbol(to_u, rho).imag() * c * c / impedance},
                                  {symbol(to_rho, p).real() / (c * c), symbol(to_p, p).real(),
                                   -along * symbol(to_u, p).imag() / impedance},
                                  {0, along * symbol(to_p, u).imag() * impedance,
                                   u_on_u + (axes - 1) * u_on_other_u - sound_damping}};
      eigenvalue = std::max(
          {eigenvalue, rates.eigenvalues().cwiseAbs().maxCoeff(), std::abs(u_on_u - u_on_other_u)});
    }
  }
}

}  // namespace sphi::solver
