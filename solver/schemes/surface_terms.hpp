// What a flow with a free surface finds once for each step, and holds through its stages.
//
// Each force here is minus the derivative of a dissipation that is a sum over the fluid alone, and
// that a rigid motion does not change. So it keeps both momenta, and leaves the surface free of
// traction. With ∇u_i the least-squares gradient, the dissipation Σ V_i τ_i:∇u_i/2 gives the force
//   Σ_j V_j (τ_i B_i + τ_j B_j) ∇W.
#pragma once

#include "solver/schemes/arrangement.hpp"
#include "solver/schemes/free_surface.hpp"
#include "solver/schemes/terms.hpp"
#include "solver/schemes/wall_contact.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
struct SurfaceRates {
  Vec<D> u;
  Real compression;  ///< d ln ρ/dt
  Real strain;       ///< |∇u + ∇uᵀ|, which limits shifting

  Rates<D> of_fields(const Fluid& fluid, const Particle<D>& i) const {
    return {{}, u, i.rho * compression, compression / compressibility(fluid, i.p)};
  }
};

template <int D>
class SurfaceTerms {
 public:
  SurfaceTerms(const Discretization& setup, HeldSurface<D>& surface)
      : setup_(setup),
        surface_(surface),
        dx_(setup.domain.spacing),
        arrangements_(setup, surface) {}

  /// Finds the HeldSurface, θ and the top layer too.
  void hold(const Slots& slots, const Ghosts& ghosts, double flow_speed, Held& held) {
    flow_speed_ = std::min(flow_speed, setup_.fluid.sound_speed / 10);
    arrangements_.prepare(slots, ghosts);
    rates_.resize(slots);
    if (setup_.has_walls) contacts_.resize(slots);
    held.top_layer.resize(slots.particles(), 1);
    damping_.resize(slots.size(), stress_columns);
    marks_.resize(slots.size(), 1);
    std::vector by_slot{&surface_.corrections, &surface_.from_air, &damping_, &marks_};
    if (viscosity() > 0) {
      wall_shear_.resize(slots);
      by_slot.emplace_back(&viscous_)->resize(slots.size(), stress_columns);
    }
    if (!setup_.has_walls) by_slot.emplace_back(&roughness_)->resize(slots.size(), 1);
    for_each_group(slots, [&](const Group& group) { find_stresses(group, ghosts, held); });
    for (Records* records : by_slot) slots.share_among_fluid(*records);
    find_blend<D>(setup_, slots, marks_, held.blend);
    for_each_group(slots, [&](const Group& group) { add_forces(group, held); });
  }

  const SurfaceRates<D>& rates(const Group& group) const { return rates_[group]; }
  const WallContact<D>& contact(const Group& group) const { return contacts_[group]; }
  /// 1 in each slot that is on the surface.
  const Records& marks() const { return marks_; }

 private:
  /// A row has τ B.
  static constexpr std::size_t stress_columns = std::size_t{D} * D;

  double viscosity() const {
    return setup_.fluid.density * (setup_.fluid.viscosity + setup_.artificial_viscosity());
  }
  /// c_0/Δx. The step's limit allows for the shares of it that the terms below take.
  double sound_rate() const { return setup_.fluid.sound_speed / dx_; }
  double noise_viscosity() const {
    return setup_.fluid.density * setup_.noise_viscosity(flow_speed_);
  }
  /// λ of the acoustic damper ∇(λ ∇·u) (Sun et al. 2023).
  double bulk_viscosity() const {
    return 0.2 * setup_.fluid.density * setup_.fluid.sound_speed * dx_;
  }

  /// 1/|B|², nearly. With this factor the damper is no stiffer at a surface than elsewhere.
  static Real softness_of(const Mat<D>& B) {
    Mat<D> excess = B - identity<D>();
    const Real size = 1.0 + sqrt(double_dot(excess, excess));
    return 1.0 / (size * size);
  }

  /// d ln ρ/dt that ties the density to the particles' real packing, and that lets pressure out of
  /// spray and out of the surface.
  Real compression(const Particle<D>& i, const SurfaceGeometry<D>& geometry, Blend blend,
                   Real strain) const {
    const Real relaxation = (0.3 * sound_rate()) * compressibility(setup_.fluid, i.p);

    // Near a surface, air would pass for a loose packing. A lattice under strain varies by 1%.
    const Real excess = geometry.packing - 1.0;
    const Real misfit =
        max(excess - 0.01, 0.0) + select(blend.shifting > 0.4, min(excess + 0.01, 0.0), 0.0);
    // So would a gap that opens at a wall, and tension would widen it. There p falls only to 0.
    const Real least =
        select(geometry.gap < two_layers * dx_, -relaxation * max(i.p, 0.0), -Box::far);
    const Real repacking = max((0.3 * flow_speed_ / dx_) * misfit, least);

    // Spray holds no pressure, and the top layer no more than a smooth flow gives it. The rest is
    // sound, which the surface thus absorbs.
    const Real stress = viscosity() * strain;
    const Real most = i.rho * (2 * dx_ * norm(geometry.force) + 0.1 * flow_speed_ * flow_speed_);
    const Real allowed = clamp(i.p, -stress, stress + geometry.in_body() * most);
    return repacking - relaxation * geometry.on_top() * (i.p - allowed);
  }

  /// τ B of a small yield stress in the top layer next to a wall. The hydrostatic correction of
  /// surface_sums.hpp does work there as particles rearrange, which would set still water sloshing.
  Mat<D> waterline_friction(const Particle<D>& i, const SurfaceGeometry<D>& geometry,
                            const Mat<D>& fit, const Mat<D>& strain, Real rate) const {
    const Real share = geometry.top_layer() * clamp(4.0 - geometry.gap * (1 / dx_), 0.0, 1.0);
    Mat<D> stress{};
    if (!any(share > 0.0)) return stress;
    const Real yield = (0.01 * dx_) * i.rho * norm(geometry.force);
    const Real mu = share * min(yield / max(rate, 1e-300), noise_viscosity());
    for (int a = 0; a < D; ++a) stress[a] = mu * (fit * strain[a]);
    return stress;
  }

  void find_stresses(const Group& group, const Ghosts& ghosts, const Held& held) {
    auto i = Particle<D>::of(group);
    auto [sum, walls, B] = arrangements_.hold(group, ghosts, held);
    const SurfaceGeometry<D>& geometry = surface_.geometry[group];
    const Real lambda = bulk_viscosity() * softness_of(B);
    const Real fluid_divergence = double_dot(B, sum.grad_u);
    const Real damper = lambda * (fluid_divergence + geometry.wall_divergence(setup_, i));
    const Real stuck_divergence = fluid_divergence + geometry.leaving_rate(i);
    const Real parts = parts_from_wall(setup_, i, walls.gap, stuck_divergence, flow_speed_);
    group.store(std::array{max(is_on_surface(setup_, surface_.W, group), parts)}, marks_);

    Mat<D> fit = faded_inverse(sum.M, 0.15);
    Mat<D> grad_u;
    Real roughness = sum.squares;
#pragma GCC unroll 9
    for (int a = 0; a < D; ++a) {
      grad_u[a] = fit * sum.grad_u[a];
      roughness -= dot(grad_u[a], sum.grad_u[a]);
    }
    Mat<D> strain = grad_u + transpose(grad_u);
    const Real strain_rate = sqrt(double_dot(strain, strain));
    group.store(to_row(damper * B - noise_viscosity() * grad_u +
                       waterline_friction(i, geometry, fit, strain, strain_rate)),
                damping_);
    if (!setup_.has_walls) group.store(std::array{roughness}, roughness_);
    if (viscosity() > 0) {
      Mat<D> sigma = strain - (2.0 / 3 * trace(grad_u)) * identity<D>();
      // A Laplacian's sum holds the dissipation μ |∇u|²/2, which gives way to that of σ.
      Mat<D> viscous;
#pragma GCC unroll 9
      for (int a = 0; a < D; ++a) viscous[a] = viscosity() * (fit * sigma[a] - grad_u[a]);
      group.store(to_row(viscous), viscous_);
      wall_shear_[group] = (2 * viscosity()) * (transpose(grad_u) * walls.inwards);
    }

    // A wall takes its part of the damper, but does not pull. With the limited divergence it would
    // push on fluid that leaves it, and throw thin sheets off.
    const Real on_wall = min(lambda * stuck_divergence, max(i.p, 0.0));
    Vec<D> force = noise_viscosity() * sum.L_u + on_wall * geometry.wall;
    if (setup_.has_walls) contacts_[group] = WallContact<D>::of(i, walls, grad_u);
    rates_[group] = {i.inverse_rho * force, 0.0, strain_rate};
  }

  /// Σ V_j (T_i + T_j) ∇W over the fluid.
  Vec<D> divergence(const Group& group, const Vec<D>& x_i, const Records& stresses) const {
    Vec<D> sum{};
    surface_.W.for_each(group, x_i, [&](const HeldPair<D>& pair) {
      sum += pair.F * (to_matrix<D>(load<stress_columns>(stresses, pair.slots)) * pair.x_ij);
    });
    return sum + to_matrix<D>(load<stress_columns>(stresses, group.self())) *
                     surface_.geometry[group].to_fluid;
  }

  void add_forces(const Group& group, Held& held) {
    auto i = Particle<D>::of(group);
    prefetch(surface_.geometry[group]);
    prefetch(rates_[group]);
    Vec<D> force = divergence(group, i.x, damping_);

    // Without walls nothing but the scheme can change the momentum. It then gives way to plain SPH
    // wherever u is not resolved. Along a wall plain SPH would be the noisier of the two.
    Blend blend = Blend::at(setup_, held.blend, group);
    if (!setup_.has_walls) {
      Real roughness = 0.0;
      surface_.W.for_each(group, i.x, [&](const HeldPair<D>& pair) {
        roughness = max(roughness, select(pair.F < 0.0, load<1>(roughness_, pair.slots)[0], 0.0));
      });
      const Real excess = sqrt(roughness) * (1 / (5e-4 * sound_rate()));
      blend.theta *= clamp(2.0 - excess, 0.0, 1.0);
      group.store(std::array<Real, 2>{blend.theta, blend.shifting}, held.blend, group.particles);
    }
    if (viscosity() > 0 && any(blend.theta < 1.0)) {
      force += (1.0 - blend.theta) * (divergence(group, i.x, viscous_) + wall_shear_[group]);
    }
    if (setup_.has_walls) force += contacts_[group].force(setup_, i.rho, blend.theta);
    SurfaceRates<D>& rates = rates_[group];
    rates.u += i.inverse_rho * force;
    rates.compression = compression(i, surface_.geometry[group], blend, rates.strain);
    group.store(std::array{surface_.geometry[group].top_layer()}, held.top_layer, group.particles);
  }

  const Discretization& setup_;
  HeldSurface<D>& surface_;
  double dx_;
  double flow_speed_ = 0;  ///< U of this step, at most c_0/10
  ArrangementFinder<D> arrangements_;
  ByGroup<SurfaceRates<D>> rates_;
  ByGroup<WallContact<D>> contacts_;
  ByGroup<Vec<D>> wall_shear_;  ///< the walls' part of the viscous force
  Records marks_, viscous_, damping_, roughness_;
};

SPHI_END_VECTOR_CODE
