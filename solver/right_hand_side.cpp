#include "solver/right_hand_side.hpp"

#include "solver/parallel.hpp"
#include "solver/particles/sources.hpp"

namespace sphi::solver {
namespace {

/// Copies the fields to their slots, images included. Returns whether the lists hold for them.
template <int D>
bool load_slots(const Fields& fields, std::span<const double> mass, double time,
                Workspace& workspace) {
  static constexpr ParticleColumns column(D);
  constexpr std::size_t width = 2 * D + 2;
  const Halo& halo = workspace.neighborhood.halo();
  const auto strayed = workspace.neighborhood.stray_test(time);
  Records& records = workspace.particles;
  records.resize(halo.slots(), column.count);
  // The padding slot is outside every support, yet near enough for powers of its distance to be
  // finite.
  records.row(halo.slots())[column.x] = 1e20 * workspace.spacing;
  return !parallel_any(halo.slots(), [&](std::size_t slot) {
    const std::size_t i = halo.particle(slot);
    if (i >= mass.size()) return false;  // a dummy
    const double* values = &fields.values()[i * width];
    Point x = halo.offset(slot);
    double* row = records.row(slot);
    for (int a = 0; a < D; ++a) {
      row[column.x + a] = x[a] += values[a];
      row[column.u + a] = values[D + a];
    }
    row[column.p] = values[width - 1];
    row[column.rho] = values[width - 2];
    row[column.inverse_rho] = 1 / values[width - 2];
    row[column.V] = mass[i] * row[column.inverse_rho];
    return strayed(slot, x);
  });
}

std::vector<Point> positions_of(const std::vector<Dummy>& dummies) {
  std::vector<Point> positions(dummies.size());
  std::ranges::transform(dummies, positions.begin(), &Dummy::x);
  return positions;
}

/// Σ V w over the fluid, as a share of what the walls leave.
double fluid_share(const Workspace& workspace, const Point& x) {
  const Halo& halo = workspace.neighborhood.halo();
  const ParticleColumns column(workspace.dim);
  double fluid = 0;
  double wall = 0;
  halo.grid().for_each_candidate(x, [&](std::uint32_t slot) {
    const double* row = workspace.particles.row(slot);
    Point x_j{};
    std::copy_n(row + column.x, workspace.dim, x_j.begin());
    (halo.particle(slot) < halo.own_slots().size() ? fluid : wall) +=
        row[column.V] * workspace.filters.w(norm(x - x_j));
  });
  return fluid / std::max(1 - wall, 0.1);
}

/// λ of transport.hpp: the limit for short waves of the viscous term's symbol, plus the damping.
/// Such waves are absent from ũ, so that L(1, u) tends to u ∫ φ'/r dV.
double noise_decay_rate(const Settings& settings, const FilterPair& filters) {
  const Method& method = settings.method;
  const double symbol = -filters.phi_slope.moment(settings.domain.dim, 0);
  const double viscous =
      method.viscous_term == ViscousTerm::laplacian ? settings.fluid.viscosity * symbol : 0;
  return viscous + method.damping.value_or(0) * settings.fluid.sound_speed / filters.h;
}

}  // namespace

double interaction_radius(const FilterPair& filters, double spacing) {
  return std::max(filters.radius, 2 * shifting_h_ratio * spacing);
}

RightHandSide::RightHandSide(const Settings& settings, const FilterPair& filters,
                             const std::vector<Dummy>& dummies)
    : settings_(settings),
      workspace_{settings.domain.dim,
                 settings.domain.spacing,
                 settings.fluid,
                 settings.method,
                 filters,
                 settings.has_free_surface(),
                 vector_code(settings.method.simd),
                 {settings.domain, interaction_radius(filters, settings.domain.spacing),
                  vector_code(settings.method.simd), positions_of(dummies)},
                 {settings, dummies}} {
  workspace_.noise_decay = noise_decay_rate(settings, filters);
  workspace_.on_tait_curve = settings.stays_on_tait_curve();
  // The error of plain SPH at a surface grows with its kernel's width. This is about that of `sph`.
  workspace_.plain_slope = filters.narrowed_w_slope(workspace_.dim, 0.75 * workspace_.spacing);
  workspace_.ideal_quadratic = IdealFit::of(filters, workspace_.dim, 2);
  if (settings.method.scheme == Scheme::consistent) {
    workspace_.ideal_fit = IdealFit::of(filters, workspace_.dim, 2 * settings.method.order + 2);
  }
}

void RightHandSide::search(const Fields& fields, double time, double duration) {
  workspace_.neighborhood.search(fields, time, duration);
  workspace_.walls.find_neighbors(workspace_);
}

void RightHandSide::refresh_halo(const Fields& fields, std::span<const double> mass, double time) {
  constexpr std::array loaders{load_slots<1>, load_slots<2>, load_slots<3>};
  const auto load = [&] { return loaders[fields.dim() - 1](fields, mass, time, workspace_); };
  if (!load()) {
    search(fields, time, std::max(step_end_ - time, 0.0));
    load();
  }
  workspace_.walls.read_fluid(workspace_, time);
  workspace_.walls.mirror_fields(workspace_, Walls::Condition::slip);
}

void RightHandSide::begin_step(const Fields& fields, double time, double dt) {
  step_end_ = time + dt;
  workspace_.first_stage = true;
  workspace_.shifts.resize(fields.size(), fields.dim());
  if (settings_.method.scheme == Scheme::sphi) {
    workspace_.withheld.resize(fields.size(), fields.dim());
    workspace_.anisotropy.resize(fields.size(), fields.dim() * (fields.dim() + 1) / 2);
  }
  // With a free surface the limit follows the flow's real speed, so that still water stays still.
  const double U = settings_.fluid.sound_speed / 10;
  const double speed = workspace_.free_surface ? norm(velocity_range(fields).size()) / 2 : U;
  workspace_.shift_limit = std::clamp(speed, 1e-12 * U, U) / 2;
  search(fields, time, dt);
}

void RightHandSide::operator()(const Fields& fields, std::span<const double> mass, double time,
                               Fields& rates) {
  refresh_halo(fields, mass, time);
  workspace_.rates_are_unset = !has_sources(settings_) && !workspace_.free_surface;
  if (!workspace_.rates_are_unset) set_to_sources(settings_, fields, time, rates);
  workspace_.rates = &rates;
  const auto run = [&](Pass pass) { workspace_.code.run_pass(pass, workspace_); };
  if (workspace_.free_surface && workspace_.first_stage) run(Pass::blend);
  run(Pass::filter);
  if (workspace_.walls.has_no_slip()) {
    run(Pass::wall_divergence);
    workspace_.walls.mirror_fields(workspace_, Walls::Condition::as_given);
    run(Pass::filter);
  }
  workspace_.lowered_fits = 0;
  run(Pass::rates);
  workspace_.first_stage = false;
}

std::vector<Reading> RightHandSide::sample(const Particles& particles, double time,
                                           std::vector<Point> points) {
  if (points.empty()) return {};
  for (Point& x : points) x = settings_.domain.wrap(x);
  search(particles.fields, time, 0);
  refresh_halo(particles.fields, particles.mass, time);
  NeighborList list;
  workspace_.neighborhood.find_fluid_near(points, list);
  Records values;
  const int dim = workspace_.dim;
  workspace_.code.interpolate(workspace_,
                              {points, list, workspace_.particles, ParticleColumns(dim).u}, values);
  std::vector<Reading> readings(points.size());
  parallel_for(points.size(), [&](std::size_t k) {
    Reading& reading = readings[k];
    reading.fill = fluid_share(workspace_, points[k]);
    // The surface is at a half; a little less keeps a probe on it wet.
    reading.wet = reading.fill > 0.4;
    std::copy_n(values.row(k), dim, reading.u.begin());
    reading.p = values.row(k)[dim];
  });
  return readings;
}

}  // namespace sphi::solver
