// `sphi-consistent`, which is not in the paper. Its pair w, φ_n restores every
// polynomial of degree 2n + 1 under an integral. Here each particle meets such moment conditions on
// its actual neighbours: it fits a polynomial of degree 2n + 2 to f_j − f_i, weighted with w. This
// is moving least squares (Lancaster and Salkauskas 1981).
#pragma once

#include "solver/pairs/ideal_fit.hpp"
#include "solver/pairs/polynomial_fit.hpp"
#include "solver/schemes/evaluation.hpp"

SPHI_BEGIN_VECTOR_CODE

/// Each h/Δx is the smallest at which the fit is well conditioned on shifted particles.
inline constexpr SchemeTraits consistent_traits{
    .name = "sphi-consistent",
    .kernel = "wendland-c2",
    .h_ratio = {{{1.5, 2.2, 3.0}, {1.3, 1.8, 2.6}, {1.2, 1.6}}},
    .shifting = 2,
    .damping = 0.3,
    .extends_walls = true};

/// One fit both filters and restores, so there is no pass before terms().
template <int D, int Order>
class Consistent : public Operators<D> {
 public:
  explicit Consistent(const Discretization& setup)
      : setup_(setup), w_(setup.filters.w), ideal_(IdealFit::of(setup.filters, D, degree)) {}

  [[gnu::noinline, gnu::flatten]] Terms<D> terms(const Group& group, Particle<D> i,
                                                 const Held& /*held*/,
                                                 Crowding<D>* crowding) const {
    const double inverse_h = 1 / setup_.filters.h;
    const auto sample = [&](std::size_t n) {
      auto j = Particle<D>::at(group.slots, group.neighbor(n));
      Vec<D> x_ij = i.x - j.x;
      const Real r = norm(x_ij);
      if (crowding != nullptr) crowding->add(x_ij, r, j.V);
      return Sample<D, D + 2>{-inverse_h * x_ij, w_(r), j.flow() - i.flow()};
    };
    const Fit fit(group.rows.count, sample, ideal_.pivots.data(), singular_below);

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
    const double beta = ideal_.beta * inverse_h * inverse_h;
    Vec<D> laplacian_u = slice<D>((laplacian + beta * fit.value()).entries, 0);

    // ∇·σ = μ (∇²u + ⅓ ∇∇·u),  ∇·(κ_s ∇p) with dκ_s/dp = −γ κ_s²,  and ∇·(∇ρ/ρ)
    const Fluid& fluid = setup_.fluid;
    const double bulk = setup_.method.viscous_term == ViscousTerm::stress ? 1.0 / 3 : 0;
    const Real kappa = compressibility(fluid, i.p);
    return {trace(grad_u),
            grad_p,
            fluid.dynamic_viscosity() * (laplacian_u + bulk * grad_div_u),
            laplacian_u,
            grad_div_u,
            kappa * (laplacian[p] - fluid.gamma * kappa * dot(grad_p, grad_p)),
            i.inverse_rho * (laplacian[rho] - i.inverse_rho * dot(grad_rho, grad_rho)),
            grad_u,
            grad_rho,
            grad_p,
            damping(fit),
            clamp(4.0 * (stir_below - fit.conditioning()), 0.0, 1.0),
            select(fit.degree() < double{degree}, 1.0, 0.0)};
  }

 private:
  static constexpr int degree = 2 * Order + 2;
  static constexpr int rho = FlowColumns(D).rho, p = FlowColumns(D).p;
  /// Limits on the fit's conditioning. Shifted particles stay above the first.
  static constexpr double stir_below = 0.6, singular_below = 0.01;
  using Fit = PolynomialFit<D, degree, D + 2>;

  /// The fit's constant term e_i is the part of f_i that its neighbours do not support: noise at
  /// the particle scale. Each field gains χ (c_0/h) e_i, which is of the scheme's own order.
  Rates<D> damping(const Fit& fit) const {
    Vec<D + 2> e = setup_.damping_rate() * fit.value();
    return {{}, slice<D>(e.entries, 0), e[rho], e[p]};
  }

  const Discretization& setup_;
  ProfileLanes w_;
  IdealFit ideal_;
};

template <int D>
std::unique_ptr<Scheme> make_consistent_in(const Discretization& setup) {
  if (setup.method.order == 0) return std::make_unique<Evaluation<Consistent<D, 0>>>(setup);
  if constexpr (D < 3) {
    if (setup.method.order == 2) return std::make_unique<Evaluation<Consistent<D, 2>>>(setup);
  }
  return std::make_unique<Evaluation<Consistent<D, 1>>>(setup);
}

inline std::unique_ptr<Scheme> make_consistent(const Discretization& setup) {
  constexpr std::array by_dim{make_consistent_in<1>, make_consistent_in<2>, make_consistent_in<3>};
  return by_dim[setup.domain.dim - 1](setup);
}

SPHI_END_VECTOR_CODE
