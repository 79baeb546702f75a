// The plain SPH that every scheme fades to at a free surface. G is the adjoint of D (Bonet and Lok
// 1999), with sums over the fluid and the wall's vector w of surface_geometry.hpp:
//   D_i = Σ V_j (u_j − u_i)·B_i ∇W − u_i·w_i,    G_i = Σ V_j (p_i B_i + p_j B_j) ∇W + p_i w_i.
// So the pair keeps energy and both momenta, and sets p = 0 on the surface in the weak sense.
#pragma once

#include "solver/schemes/free_surface.hpp"
#include "solver/schemes/kernel_sums.hpp"
#include "solver/schemes/terms.hpp"
#include "solver/schemes/water_level.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
class SurfaceSums {
 public:
  SurfaceSums(const Discretization& setup, const HeldSurface<D>& surface)
      : setup_(setup), surface_(surface), level_(setup, surface) {}

  /// For the groups that take plain SPH. `marks` are those of SurfaceTerms.
  void hold(const Slots& slots, const Records& marks, const Held& held) {
    if (!setup_.has_walls) return;
    level_.prepare(slots, marks);
    hydrostatic_.resize(slots);
    for_each_group(slots, [&](const Group& group) {
      const Real theta = Blend::at(setup_, held.blend, group).theta;
      if (!any(theta < 1.0)) return;
      Mat<D> moment = identity<D>();
      Vec<D> area{};
      surface_.W.for_each(group, Particle<D>::of(group).x, [&](const HeldPair<D>& pair) {
        Vec<D> part = Correction::tensor(correction(pair.slots)) * pair.V_grad_K();
        area += part;
        moment += outer(part, pair.x_ij);
      });
      hydrostatic_[group] = {level_.level(group, theta), moment, area};
    });
  }

  Terms<D> terms(const Group& group, const Particle<D>& i) const {
    const SurfaceGeometry<D>& geometry = surface_.geometry[group];
    prefetch(geometry);
    if (setup_.has_walls) prefetch(hydrostatic_[group]);
    Sums sum = setup_.on_tait_curve ? sums<true>(group, i) : sums<false>(group, i);
    Mat<D> B = Correction::tensor(correction(group.self()));
    const Real kappa = compressibility(setup_.fluid, i.p);

    // Least-squares gradients. Along a direction that the neighbours do not span, as at the tip of
    // a beach, they are hydrostatic.
    constexpr double prior = 0.01;
    Mat<D> fit = inverse(prior * identity<D>() + geometry.M);
    Vec<D> weight = i.rho * geometry.force;
    Vec<D> grad_p = fit * (sum.grad_p + prior * weight);
    Vec<D> grad_rho = fit * (sum.grad_rho + (prior * i.rho * kappa) * weight);

    Vec<D> area = B * geometry.to_fluid;
    Vec<D> G = i.p * area + max(i.p, 0.0) * geometry.wall + sum.others_push;
    if (setup_.has_walls) {
      // G's error for the hydrostatic pressure p_h + g·(x − x_i) is taken out. Else water would
      // circle at each waterline. Out of the top layer's reach, p_h is the particle's own pressure.
      const Hydrostatic& held = hydrostatic_[group];
      const Level<D>& level = held.level;
      Vec<D> g = hydrostatic_gradient(grad_p, norm(weight));
      const auto correct = [&](Real share, Real p_h) {
        G += share *
             (held.moment * g - p_h * (area + held.others_area) - max(p_h, 0.0) * geometry.wall);
      };
      correct(level.known, norm(g) * level.half_thickness + dot(g, level.from_top));
      correct(level.too_deep, i.p);
    }

    // The sums for ∇²p and ∇²ρ are one-sided, so what a linear field gives them is taken out.
    const Real L_p = -2.0 * (sum.p + dot(grad_p, geometry.to_fluid));
    const Real L_rho = -2.0 * (sum.rho + dot(grad_rho, geometry.to_fluid));
    // G bends p a little within the top layers. To diffuse that would move volume and damp waves,
    // so only the part of L beyond |∇p|/Δx counts.
    const Real diffused =
        max(1.0 - norm(grad_p) / max(setup_.domain.spacing * abs(L_p), 1e-300), 0.0);

    // Without ∇u, shifting leaves the velocity as it is, and so the momentum.
    return {geometry.softness *
                (double_dot(B, sum.folded_grad_u) + geometry.wall_divergence(setup_, i)),
            G,
            setup_.fluid.dynamic_viscosity() * sum.L_u,
            sum.L_u,
            {},
            diffused * L_p * kappa,
            diffused * L_rho * i.inverse_rho,
            {},
            grad_rho,
            grad_p,
            {},
            0.0,
            0.0};
  }

  /// By least squares. It is zero along a direction that the neighbours do not span.
  Mat<D> velocity_gradient(const Group& group, const Particle<D>& i) const {
    Mat<D> sum{};
    surface_.W.for_each(group, i.x, [&](const HeldPair<D>& pair) {
      sum += outer(pair.j.u - i.u, load<1>(surface_.is_fluid, pair.slots)[0] * pair.V_grad_K());
    });
    return Renormalization<D>{inverse(1e-4 * identity<D>() + surface_.geometry[group].M), 1.0}(sum);
  }

 private:
  using Correction = CorrectionRow<D>;

  struct Hydrostatic {
    Level<D> level;
    Mat<D> moment;       ///< I + Σ V_j B_j ∇W ⊗ x_ij
    Vec<D> others_area;  ///< Σ V_j B_j ∇W
  };

  /// Over the fluid, but for L_u.
  struct Sums {
    Mat<D> folded_grad_u;  ///< with the upper triangle added to the lower, since B is symmetric
    Vec<D> grad_p, grad_rho, L_u;
    Vec<D> others_push;  ///< Σ V_j p_j B_j ∇W
    Real p, rho;         ///< Σ V_j (f_j − f_i) W′/r
  };

  auto correction(LaneRows slots) const {
    return load<Correction::columns>(surface_.corrections, slots);
  }

  /// Along ∇p, with the size ρ|b|; less where the fluid falls. Were its size that of ∇p, it would
  /// follow the viscous stress at the surface, and waves would decay at the wrong rate.
  static Vec<D> hydrostatic_gradient(const Vec<D>& grad_p, Real weight) {
    const Real size = max(norm(grad_p), 1e-300);
    return (min(max(size * (1 / 0.3) - weight, 0.0), weight) / size) * grad_p;
  }

  template <bool OnTaitCurve>
  Sums sums(const Group& group, const Particle<D>& i) const {
    const auto add = [&](const HeldPair<D>& pair, Sums& sum) {
      auto row = correction(pair.slots);
      const Real F = row[Correction::is_fluid] * pair.F;
      Vec<D> V_grad_W = F * pair.x_ij;
      Vec<D> u_ji = pair.j.u - i.u;
#pragma GCC unroll 9
      for (int k = 0; k < D * D; ++k) {
        const int a = k / D;
        const int b = k % D;
        sum.folded_grad_u[std::max(a, b)][std::min(a, b)] += u_ji[a] * V_grad_W[b];
      }
      sum.grad_p += (pair.j.p - i.p) * V_grad_W;
      sum.p += F * (pair.j.p - i.p);
      sum.others_push += pair.j.p * (Correction::tensor(row) * V_grad_W);
      if (OnTaitCurve) return;
      sum.grad_rho += (pair.j.rho - i.rho) * V_grad_W;
      sum.rho += F * (pair.j.rho - i.rho);
    };
    auto sum = surface_.W.template sum<Sums>(group, i.x, add);
    if (OnTaitCurve) {  // dρ = ρ κ_s dp
      const Real slope = i.rho * compressibility(setup_.fluid, i.p);
      sum.grad_rho = slope * sum.grad_p;
      sum.rho = slope * sum.p;
    }
    if (setup_.has_viscosity()) sum.L_u = held_laplacian(surface_.W, group, i);
    return sum;
  }

  const Discretization& setup_;
  const HeldSurface<D>& surface_;
  LevelFinder<D> level_;
  ByGroup<Hydrostatic> hydrostatic_;
};

SPHI_END_VECTOR_CODE
