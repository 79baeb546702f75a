// The plain SPH that every scheme fades to at a free surface. G is the adjoint of D (Bonet and Lok
// 1999), with sums over the fluid and the wall's vector w of surface_geometry.hpp:
//   D_i = Σ V_j (u_j − u_i)·B_i ∇W − u_i·w_i,    G_i = Σ V_j (p_i B_i + p_j B_j) ∇W + p_i w_i.
// So the pair keeps energy and both momenta, and sets p = 0 on the surface in the weak sense.
#pragma once

#include <utility>

#include "solver/schemes/kernel_sums.hpp"
#include "solver/schemes/shifting.hpp"
#include "solver/schemes/terms.hpp"
#include "solver/schemes/water_level.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
class SurfaceSums {
 public:
  SurfaceSums(const Discretization& setup, const Profile& slope) : setup_(setup), slope_(slope) {}

  /// Gives each slot its particle's B, and again if a search within the step renumbers the slots.
  void prepare(const Slots& slots, const Held& held) {
    const std::uint64_t search = slots.neighborhood().searches();
    if (std::exchange(prepared_for_, search) == search) return;
    corrections_.resize(slots.size(), Correction::columns);
    parallel_for(slots.size(), [&](std::size_t slot) {
      const std::size_t row = std::min<std::size_t>(slots.halo().particle(slot), slots.particles());
      std::copy_n(held.correction.row(row), Correction::columns, corrections_.row(slot));
    });
    slots.share(corrections_);
  }

  /// Adds each pair to `crowding`, unless that is null.
  [[gnu::noinline, gnu::flatten]] Terms<D> terms(const Group& group, Particle<D> i,
                                                 const Held& held, Crowding<D>* crowding) const {
    Sums sum = sums(group, i, crowding);
    auto geometry = SurfaceGeometry<D>::at(held.geometry, group);
    Mat<D> B = Correction::tensor(load<Correction::columns>(corrections_, group.self()));
    const Real kappa = compressibility(setup_.fluid, i.p);

    // Least-squares gradients. Along a direction that the neighbours do not span, as at the tip of
    // a beach, they are hydrostatic.
    constexpr double prior = 0.01;
    Mat<D> fit = inverse(prior * identity<D>() - from_lower(sum.minus_M));
    Vec<D> weight = i.rho * geometry.force;
    Vec<D> grad_p = fit * (sum.grad_p + prior * weight);
    Vec<D> grad_rho = fit * (sum.grad_rho + (prior * i.rho * kappa) * weight);

    Vec<D> area = B * sum.to_fluid;
    Vec<D> G = i.p * area + max(i.p, 0.0) * geometry.wall + sum.others_push;
    if (setup_.has_walls) {
      // G's error for the hydrostatic pressure p_h + g·(x − x_i) is taken out. Else water would
      // circle at each waterline.
      auto level = Level<D>::at(held.level, group);
      Vec<D> g = hydrostatic_gradient(grad_p, norm(weight));
      const Real p_h = norm(g) * level.half_thickness + dot(g, level.from_top);
      G += level.known * (g + sum.others_moment * g - p_h * (area + sum.others_area) -
                          max(p_h, 0.0) * geometry.wall);
    }

    // The sums for ∇²p and ∇²ρ are one-sided, so what a linear field gives them is taken out.
    const Real L_p = sum.L_p - 2.0 * dot(grad_p, sum.to_fluid);
    const Real L_rho = sum.L_rho - 2.0 * dot(grad_rho, sum.to_fluid);
    // G bends p a little within the top layers. To diffuse that would move volume and damp waves,
    // so only the part of L beyond |∇p|/Δx counts.
    const Real diffused =
        max(1.0 - norm(grad_p) / max(setup_.domain.spacing * abs(L_p), 1e-300), 0.0);

    // Without ∇u, shifting leaves the velocity as it is, and so the momentum.
    return {geometry.softness * (double_dot(B, sum.grad_u) + geometry.wall_divergence(setup_, i)),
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
    Sums sum = sums(group, i, nullptr);
    return Renormalization<D>{inverse(1e-4 * identity<D>() - from_lower(sum.minus_M)),
                              1.0}(sum.grad_u);
  }

 private:
  using Correction = CorrectionRow<D>;

  /// Over the fluid, but for L_u. Those of the others have B_j ∇W in place of ∇W.
  struct Sums {
    Mat<D> minus_M, grad_u, others_moment;
    Vec<D> grad_p, grad_rho, to_fluid, L_u, others_push, others_area;
    Real L_p, L_rho;
  };

  /// Along ∇p, with the size ρ|b|; less where the fluid falls. Were its size that of ∇p, it would
  /// follow the viscous stress at the surface, and waves would decay at the wrong rate.
  static Vec<D> hydrostatic_gradient(const Vec<D>& grad_p, Real weight) {
    const Real size = max(norm(grad_p), 1e-300);
    return (min(max(size * (1 / 0.3) - weight, 0.0), weight) / size) * grad_p;
  }

  Sums sums(const Group& group, const Particle<D>& i, Crowding<D>* crowding) const {
    Crowding<D> crowd(setup_);
    const bool on_tait_curve = setup_.on_tait_curve;
    Sums sum{};
    struct Weights {
      Real F;       // V_j W′/r, or 0 for a ghost
      Vec<D> area;  // V_j B_j ∇W
    };
    std::array<Weights, pairs_in_run> weights;
    const auto add_others = [&](const Pair<D>& pair) {
      auto row = pair.template row_of_j<Correction::columns>(corrections_);
      const Real F = row[Correction::is_fluid] * (pair.V_j * pair.kernel);
      Vec<D> area = Correction::tensor(row) * (F * pair.x_ij);
      weights[pair.place] = {F, area};
      sum.others_area += area;
      sum.others_moment += outer(area, pair.x_ij);
    };
    const auto add_moments = [&](const Pair<D>& pair) {
      Vec<D> V_grad_W = weights[pair.place].F * pair.x_ij;
      sum.minus_M += outer(pair.x_ij, V_grad_W);
      sum.to_fluid += V_grad_W;
    };
    const auto add_flow = [&](const Pair<D>& pair) {
      const Particle<D>& j = pair.j;
      const auto& [F, area] = weights[pair.place];
      Vec<D> V_grad_W = F * pair.x_ij;
      sum.grad_u += outer(j.u - i.u, V_grad_W);
      sum.grad_p += (j.p - i.p) * V_grad_W;
      sum.L_p += F * (j.p - i.p);
      sum.others_push += j.p * area;
      sum.L_u += (pair.V_j * pair.kernel) * (j.u - i.u);
    };
    const auto add_density = [&](const Pair<D>& pair) {
      const Real difference = weights[pair.place].F * (pair.j.rho - i.rho);
      sum.grad_rho += difference * pair.x_ij;
      sum.L_rho += difference;
    };
    const auto add_crowding = [&](const Pair<D>& pair) { crowd.add(pair.x_ij, pair.r, pair.V_j); };
    for_each_pair(group.nearby(), i.x, slope_, add_others, add_moments, add_flow,
                  OnlyIf{!on_tait_curve, add_density}, OnlyIf{crowding != nullptr, add_crowding});
    if (on_tait_curve) {  // dρ = ρ κ_s dp
      const Real slope = i.rho * compressibility(setup_.fluid, i.p);
      sum.grad_rho = slope * sum.grad_p;
      sum.L_rho = slope * sum.L_p;
    }
    sum.L_u = -2.0 * sum.L_u;
    sum.L_p *= -2.0;
    sum.L_rho *= -2.0;
    if (crowding != nullptr) *crowding = crowd;
    return sum;
  }

  const Discretization& setup_;
  ProfileLanes slope_;
  Records corrections_;
  std::uint64_t prepared_for_ = 0;  ///< the number of a search
};

SPHI_END_VECTOR_CODE
