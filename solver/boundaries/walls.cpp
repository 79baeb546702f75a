#include "solver/boundaries/walls.hpp"

namespace sphi::solver {

Walls::Walls(const BoundarySetting& setting)
    : settings_(setting.settings),
      solids_(setting.solids),
      sides_(setting.sides),
      interpolator_(setting.interpolator),
      exchange_(setting.slots.neighborhood().exchange()),
      dummies_(sides_.dummies()) {
  for (const Dummy& dummy : dummies_) {
    mirrors_.push_back(settings_.domain.wrap(2 * dummy.surface - dummy.x));
    settings_.walls[dummy.wall].velocity(dummy.surface, 0);  // throws unless it is finite
  }
  ghosts_ = setting.sides.add_ghosts(setting.slots);
}

bool Walls::has_friction() const { return !std::ranges::all_of(settings_.walls, &Wall::slip); }

void Walls::find_fluid(const Slots& slots) {
  slots.neighborhood().find_fluid_near(mirrors_, list_);
  sides_.hide_fluid(slots, mirrors_, list_);
}

/// The fluid near a wall is that within the support of the first layer's mirror points.
void Walls::begin_step(const Slots& slots) {
  const double radius = slots.neighborhood().radius();
  near_.assign(slots.particles(), 0);
  for (std::size_t k = 0; k < dummies_.size(); ++k) {
    if (norm(dummies_[k].x - dummies_[k].surface) > settings_.domain.spacing) continue;
    list_.for_each(k, [&](std::uint32_t slot) {
      const Point offset = slots.position(slot) - mirrors_[k];
      if (dot(offset, offset) < radius * radius) near_[slots.halo().particle(slot)] = 1;
    });
  }
}

void Walls::read_fluid(const Slots& slots, double time) {
  time_ = time;
  interpolator_.interpolate(slots, {mirrors_, list_, slots.rows(), SlotColumns(slots.dim()).u},
                            flow_);
}

Walls::Values Walls::reflect(std::size_t k, const Records& at_mirrors, Condition condition) const {
  const Dummy& dummy = dummies_[k];
  const Fluid& fluid = settings_.fluid;
  const InterpolatedColumns column(settings_.domain.dim);
  const double* mirror = at_mirrors.row(k);
  if (mirror[column.found] == 0) return {{}, fluid.density, 0};
  const Point u = to_point(mirror + column.u, settings_.domain.dim);
  const Point across = 2 * (dummy.x - dummy.surface);

  // No slip reverses the velocity relative to the wall; free slip only its normal part.
  const Wall& wall = settings_.walls[dummy.wall];
  const Point relative = u - wall.velocity(dummy.surface, time_);
  const bool slips = wall.slip || condition == Condition::frictionless;
  const Point reversed = slips ? dummy.normal_part * relative : relative;

  // The wall holds the fluid against the body force: ∂p/∂n = ρ b·n. It cannot pull on a fluid that
  // has a free surface, which would come away instead. The weight of half a layer is allowed, so
  // that the dummies just above a waterline cancel the pressure of the particles just below it.
  const double rho = std::max(mirror[column.rho], fluid.density / 2);
  const Point b = settings_.body_force(dummy.surface, time_);
  double p = mirror[column.p] + rho * dot(b, across);
  if (settings_.has_free_surface()) p = std::max(p, -rho * norm(b) * settings_.domain.spacing / 2);
  const double compression =
      (p - mirror[column.p]) / fluid.bulk_modulus((p + mirror[column.p]) / 2);
  return {u - 2 * reversed, rho * (1 + std::clamp(compression, -0.5, 0.5)), p};
}

void Walls::fill_flow(Slots& slots, Condition condition) {
  const SlotColumns column(slots.dim());
  slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
    const Values values = reflect(k, flow_, condition);
    double* row = slots.rows().row(slot);
    from_point(dummies_[k].x + slots.halo().offset(slot), row + column.x, slots.dim());
    from_point(values.u, row + column.u, slots.dim());
    row[column.V] = dummies_[k].volume;
    row[column.rho] = values.rho;
    row[column.p] = values.p;
    row[column.inverse_rho] = 1 / values.rho;
  });
}

void Walls::fill_filtered(const Slots& slots, Condition condition, Records& rows) {
  const FilteredColumns column(slots.dim());
  interpolator_.interpolate(slots, {mirrors_, list_, rows, column.u}, derived_);
  slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
    const Values values = reflect(k, derived_, condition);
    double* row = rows.row(slot);
    from_point(values.u, row + column.u, slots.dim());
    row[column.rho] = values.rho;
    row[column.p] = values.p;
    row[column.kappa] = 1 / settings_.fluid.bulk_modulus(values.p);
    row[column.inverse_rho] = 1 / values.rho;
  });
}

void Walls::fill_stress(const Slots& slots, Records& rows) {
  const auto dim = static_cast<std::size_t>(slots.dim());
  const std::size_t at_once = FlowColumns(dim).end;
  for (std::size_t first = 0; first < dim * dim; first += at_once) {
    interpolator_.interpolate(slots, {mirrors_, list_, rows, first}, derived_);
    slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
      std::copy_n(derived_.row(k), std::min(at_once, dim * dim - first), rows.row(slot) + first);
    });
  }
  // Free slip reverses the shear on the wall: σ becomes R σ R, with R = I − 2 n ⊗ n.
  slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
    if (!settings_.walls[dummies_[k].wall].slip) return;
    const Point depth = dummies_[k].x - dummies_[k].surface;
    const Point n = 1 / norm(depth) * depth;
    double* sigma = rows.row(slot);
    Point traction{};
    for (std::size_t c = 0; c < dim * dim; ++c) traction[c / dim] += sigma[c] * n[c % dim];
    const Point shear = traction - dot(traction, n) * n;
    for (std::size_t c = 0; c < dim * dim; ++c) {
      sigma[c] -= 2 * (shear[c / dim] * n[c % dim] + n[c / dim] * shear[c % dim]);
    }
  });
}

/// The last resort where the pressure cannot turn a particle in time, as in the corner of a driven
/// cavity: it is reflected back across the surface, and loses its speed into the wall.
void Walls::end_step(State& state) {
  struct Entries {
    std::uint64_t count = 0;
    double deepest = 0;
  };
  const Domain& domain = settings_.domain;
  const double furthest = 2 * domain.spacing;
  Fields& fields = state.particles.fields;
  const auto put_back = [&](Entries& entries, std::size_t i) {
    if (!is_near(i)) return;
    const Point x = domain.wrap(fields.x(i));
    if (!solids_.wall_at(x)) return;
    const std::optional<Point> surface = solids_.nearest_open_point(x, furthest);
    entries.deepest = std::max(entries.deepest, surface ? norm(*surface - x) : furthest);
    if (!surface) return;
    const Point out = *surface - x;
    fields.set_x(i, fields.x(i) + (solids_.wall_at(x + 2 * out) ? out : 2 * out));
    fields.set_u(i, fields.u(i) - std::min(dot(fields.u(i), out), 0.0) / dot(out, out) * out);
    ++entries.count;
  };
  const Entries entries =
      parallel_reduce(fields.size(), Entries{}, put_back, [](Entries& all, const Entries& part) {
        all = {all.count + part.count, std::max(all.deepest, part.deepest)};
      });
  state.wall_contacts += exchange_.count(entries.count);
  state.deepest_entry =
      std::max(state.deepest_entry, exchange_.max(entries.deepest) / domain.spacing);
}

}  // namespace sphi::solver
