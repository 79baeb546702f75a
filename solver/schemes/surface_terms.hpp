// What a flow with a free surface finds once for each step, and holds through its stages.
//
// Each force here is minus the derivative of a dissipation that is a sum over the fluid alone, and
// that a rigid motion does not change. So it keeps both momenta, and leaves the surface free of
// traction. With ∇u_i the least-squares gradient, the dissipation Σ V_i τ_i:∇u_i/2 gives the force
//   Σ_j V_j (τ_i B_i + τ_j B_j) ∇W.
#pragma once

#include "solver/schemes/arrangement.hpp"
#include "solver/schemes/terms.hpp"
#include "solver/schemes/water_level.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A row of Held::surface_rates.
template <int D>
struct SurfaceRates {
  static constexpr std::size_t columns = D + 2;

  Vec<D> u;
  Real compression;  ///< d ln ρ/dt
  Real strain;       ///< |∇u + ∇uᵀ|, which limits shifting

  static SurfaceRates at(const Records& held, const Group& group) {
    auto row = load<columns>(held, group.particles.data());
    return {slice<D>(row, 0), row[D], row[D + 1]};
  }

  void store(Records& held, const Group& group) const {
    std::array<Real, columns> row;
    for (int a = 0; a < D; ++a) row[a] = u[a];
    row[D] = compression;
    row[D + 1] = strain;
    group.store(row, held, group.particles);
  }

  Rates<D> of_fields(const Fluid& fluid, const Particle<D>& i) const {
    return {{}, u, i.rho * compression, compression / compressibility(fluid, i.p)};
  }
};

template <int D>
class SurfaceTerms {
 public:
  SurfaceTerms(const Discretization& setup, const Profile& slope)
      : setup_(setup),
        slope_(slope),
        dx_(setup.domain.spacing),
        arrangements_(setup, slope),
        level_(setup) {}

  void hold(const Slots& slots, const Ghosts& ghosts, double flow_speed, Held& held) {
    flow_speed_ = std::min(flow_speed, setup_.fluid.sound_speed / 10);
    find_blend<D>(setup_, slots, marks_, held.blend);
    arrangements_.prepare(slots, ghosts, held);
    held.surface_rates.resize(slots.particles(), SurfaceRates<D>::columns);
    std::vector all_stresses{&damping_};
    if (viscosity() > 0) all_stresses.push_back(&viscous_);
    for (Records* stresses : all_stresses) stresses->resize(slots.size(), stress_columns);
    for_each_group(slots, [&](const Group& group) { find_stresses(group, ghosts, held); });
    for (Records* stresses : all_stresses) {
      slots.share(*stresses);
      for (const std::uint32_t slot : slots.halo().fixed_slots()) {
        std::fill_n(stresses->row(slot), stress_columns, 0.0);
      }
    }
    for_each_group(slots, [&](const Group& group) { add_forces(group, held); });
    if (setup_.has_walls) level_.find(slots, marks_, arrangements_.is_fluid(), held);
  }

 private:
  /// A row has τ B, 1 for fluid, and the roughness of u.
  static constexpr std::size_t fluid_column = std::size_t{D} * D,
                               roughness_column = fluid_column + 1,
                               stress_columns = fluid_column + 2;
  using Stresses = std::array<Real, stress_columns>;

  static Stresses row_of(const Mat<D>& T, Real roughness) {
    Stresses row;
    for (int k = 0; k < D * D; ++k) row[k] = T[k / D][k % D];
    row[fluid_column] = 1.0;
    row[roughness_column] = roughness;
    return row;
  }

  static Mat<D> tensor_of(const Stresses& row) {
    Mat<D> T;
    for (int a = 0; a < D; ++a) T[a] = slice<D>(row, static_cast<std::size_t>(a) * D);
    return T;
  }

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
    // Near a surface, air would pass for a loose packing. A lattice under strain varies by 1%.
    const Real excess = geometry.packing - 1.0;
    const Real misfit =
        max(excess - 0.01, 0.0) + select(blend.shifting > 0.4, min(excess + 0.01, 0.0), 0.0);

    // Spray holds no pressure, and the top layer no more than a smooth flow gives it. The rest is
    // sound, which the surface thus absorbs.
    const Real stress = viscosity() * strain;
    const Real most = i.rho * (2 * dx_ * norm(geometry.force) + 0.1 * flow_speed_ * flow_speed_);
    const Real in_body = clamp(10.0 * (geometry.packing - 0.5), 0.0, 1.0);
    const Real allowed = clamp(i.p, -stress, stress + in_body * most);
    const Real on_top = clamp(10.0 * (0.95 - geometry.packing), 0.0, 1.0);
    return (0.3 * flow_speed_ / dx_) * misfit -
           (0.3 * sound_rate()) * on_top * (i.p - allowed) * compressibility(setup_.fluid, i.p);
  }

  void find_stresses(const Group& group, const Ghosts& ghosts, Held& held) {
    auto i = Particle<D>::of(group);
    auto [sum, walls, B, geometry] = arrangements_.hold(group, ghosts, held);
    const Real damper = bulk_viscosity() * softness_of(B) *
                        (double_dot(B, sum.grad_u) + geometry.wall_divergence(setup_, i));

    Mat<D> fit = faded_inverse(sum.M, 0.15);
    Mat<D> grad_u;
    Real roughness = sum.squares;
    for (int a = 0; a < D; ++a) {
      grad_u[a] = fit * sum.grad_u[a];
      roughness -= dot(grad_u[a], sum.grad_u[a]);
    }
    Mat<D> strain = grad_u + transpose(grad_u);
    Mat<D> sigma = strain - (2.0 / 3 * trace(grad_u)) * identity<D>();
    // A Laplacian's sum holds the dissipation μ |∇u|²/2, which gives way to that of σ.
    Mat<D> viscous;
    for (int a = 0; a < D; ++a) viscous[a] = viscosity() * (fit * sigma[a] - grad_u[a]);
    if (viscosity() > 0) group.store(row_of(viscous, 0.0), viscous_);
    group.store(row_of(damper * B - noise_viscosity() * grad_u, roughness), damping_);

    // The walls' parts of both forces. A wall does not pull.
    Blend blend = Blend::at(setup_, held.blend, group);
    Vec<D> force = (2 * viscosity() * (1.0 - blend.theta)) * (transpose(grad_u) * walls.inwards) +
                   min(damper, max(i.p, 0.0)) * geometry.wall;
    // A drop is too soft for its pressure alone to stop it. It meets the wall inelastically.
    const Real contact = clamp((0.45 * dx_ - walls.gap) * (5 / dx_), 0.0, 1.0);
    const Real approach = max(walls.face_speed - dot(i.u, walls.normal), 0.0);
    const Real stopping_rate = max(0.35 * sound_rate(), approach * (3.3 / dx_));  // below 1/Δt
    force += (stopping_rate * i.rho * contact * approach) * walls.normal;
    const Real strain_rate = sqrt(double_dot(strain, strain));
    SurfaceRates<D>{i.inverse_rho * force, compression(i, geometry, blend, strain_rate),
                    strain_rate}
        .store(held.surface_rates, group);
  }

  /// Σ V_j (T_i + T_j) ∇W over the fluid. Each pair also goes to visit(pair, V_j W′/r, row).
  template <class Visit>
  Vec<D> divergence(const Group& group, const Records& stresses, const Visit& visit) const {
    Vec<D> to_fluid{};
    Vec<D> sum{};
    for_each_pair(group.nearby(), Particle<D>::of(group).x, slope_, [&](const Pair<D>& pair) {
      Stresses row = pair.template row_of_j<stress_columns>(stresses);
      const Real F = row[fluid_column] * pair.V_j * pair.kernel;
      to_fluid += F * pair.x_ij;
      sum += tensor_of(row) * (F * pair.x_ij);
      visit(pair, F, row);
    });
    return sum + tensor_of(load<stress_columns>(stresses, group.self())) * to_fluid;
  }

  void add_forces(const Group& group, Held& held) const {
    auto i = Particle<D>::of(group);
    Vec<D> L_u{};
    Real roughness = 0.0;
    Vec<D> force =
        divergence(group, damping_, [&](const Pair<D>& pair, Real F, const Stresses& row) {
          L_u += (-2.0 * F) * (pair.j.u - i.u);
          roughness = max(roughness, select(F < 0.0, row[roughness_column], 0.0));
        });
    force += noise_viscosity() * L_u;

    // Without walls nothing but the scheme can change the momentum. It then gives way to plain SPH
    // wherever u is not resolved. Along a wall plain SPH would be the noisier of the two.
    Blend blend = Blend::at(setup_, held.blend, group);
    if (!setup_.has_walls) {
      const Real excess = sqrt(max(roughness, 0.0)) * (1 / (5e-4 * sound_rate()));
      blend.theta *= clamp(2.0 - excess, 0.0, 1.0);
      group.store(std::array<Real, 2>{blend.theta, blend.shifting}, held.blend, group.particles);
    }
    if (viscosity() > 0 && any(blend.theta < 1.0)) {
      force += (1.0 - blend.theta) * divergence(group, viscous_, [](const auto&...) {});
    }
    auto rates = SurfaceRates<D>::at(held.surface_rates, group);
    rates.u += i.inverse_rho * force;
    rates.store(held.surface_rates, group);
  }

  const Discretization& setup_;
  ProfileLanes slope_;
  double dx_;
  double flow_speed_ = 0;  ///< U of this step, at most c_0/10
  ArrangementFinder<D> arrangements_;
  LevelFinder<D> level_;
  Records marks_, viscous_, damping_;
};

SPHI_END_VECTOR_CODE
