// The operators of `sphi-consistent`, which are not in the paper. Its pair w, φ_n restores every
// polynomial of degree 2n + 1 under an integral. Here each particle meets such moment conditions on
// its actual neighbours: it fits a polynomial of degree 2n + 2 to f_j − f_i, weighted with w. This
// is moving least squares (Lancaster and Salkauskas 1981).
#pragma once

#include "solver/operators/free_surface.hpp"
#include "solver/operators/polynomial_fit.hpp"
#include "solver/operators/profile_lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D, int Order>
class ConsistentFamily {
 public:
  static constexpr int dim = D;
  static constexpr bool deconvolves = false;
  static constexpr bool tait = false;

  explicit ConsistentFamily(Workspace& workspace)
      : workspace_(workspace), w_(workspace.filters.w) {}

  /// One fit both filters and restores, so there is no pass of its own.
  void filter() const {}

  /// Also calls visit(x_ij, r, V_j) for each neighbour.
  template <class Visit>
  Terms<D> terms(const Group& group, const Particle<D>& i, const Visit& visit) const {
    const double inverse_h = 1 / workspace_.filters.h;
    const auto sample = [&](std::size_t n) {
      auto j = Particle<D>::at(workspace_, group.neighbor(n));
      Vec<D> x_ij = i.x - j.x;
      const Real r = norm(x_ij);
      visit(x_ij, r, j.V);
      return Sample<D, D + 2>{-inverse_h * x_ij, w_(r), fields_of(j) - fields_of(i)};
    };
    const Fit fit(group.rows.count, sample, workspace_.ideal_fit.pivots.data(), singular_below);
    count_lowered(group,
                  select(Blend::at(workspace_, group).theta > 0.0, fit.degree(), double{degree}));

    Mat<D> grad_u;
    Vec<D> grad_rho;
    Vec<D> grad_p;
    Vec<D> grad_div_u{};
    Vec<D + 2> laplacian{};
    for (int b = 0; b < D; ++b) {
      Vec<D + 2> slope = inverse_h * fit.derivative(b);
      grad_rho[b] = slope[rho];
      grad_p[b] = slope[p];
      for (int a = 0; a < D; ++a) {
        grad_u[a][b] = slope[a];
        grad_div_u[b] += inverse_h * inverse_h * fit.derivative(a, b)[a];
      }
      laplacian += inverse_h * inverse_h * fit.derivative(b, b);
    }

    // A fit's second derivatives are less accurate than its first; β e/h² makes up for that.
    const double beta = workspace_.ideal_fit.beta * inverse_h * inverse_h;
    Vec<D> laplacian_u = slice<D>((laplacian + beta * fit.value()).entries, 0);

    // ∇·σ = μ (∇²u + ⅓ ∇∇·u),  ∇·(κ_s ∇p) with dκ_s/dp = −γ κ_s²,  and ∇·(∇ρ/ρ)
    const Fluid& fluid = workspace_.fluid;
    const double bulk = workspace_.method.viscous_term == ViscousTerm::stress ? 1.0 / 3 : 0;
    const Real kappa = compressibility(fluid, i.p);
    return {trace(grad_u),
            grad_p,
            fluid.dynamic_viscosity() * (laplacian_u + bulk * grad_div_u),
            kappa * (laplacian[p] - fluid.gamma * kappa * dot(grad_p, grad_p)),
            i.inverse_rho * (laplacian[rho] - i.inverse_rho * dot(grad_rho, grad_rho)),
            grad_u,
            grad_rho,
            grad_p,
            damping(fit),
            clamp(4.0 * (stir_below - fit.conditioning()), 0.0, 1.0)};
  }

 private:
  static constexpr int degree = 2 * Order + 2;
  static constexpr int rho = D, p = D + 1;
  /// Limits on the fit's conditioning. Shifted particles stay above the first.
  static constexpr double stir_below = 0.6, singular_below = 0.01;
  using Fit = PolynomialFit<D, degree, D + 2>;

  /// The fit's constant term e_i is the part of f_i that its neighbours do not support: noise at
  /// the particle scale. Each field gains χ (c_0/h) e_i, which is of the scheme's own order.
  Rates<D> damping(const Fit& fit) const {
    Vec<D + 2> e = damping_rate(workspace_) * fit.value();
    return {{}, slice<D>(e.entries, 0), e[rho], e[p]};
  }

  void count_lowered(const Group& group, Real fitted_degree) const {
    if (!any(fitted_degree < double{degree})) return;
    auto degrees = to_array(fitted_degree);
    for (std::size_t lane = 0; lane < group.count; ++lane) {
      if (degrees[lane] < degree) ++workspace_.lowered_fits;
    }
  }

  Workspace& workspace_;
  ProfileLanes w_;
};

SPHI_END_VECTOR_CODE
