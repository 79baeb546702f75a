#include "solver/boundaries/walls.hpp"

namespace sphi::solver {

Walls::Walls(const BoundarySetting& setting)
    : setup_(setting.discretization),
      settings_(setting.settings),
      solids_(setting.solids),
      sides_(setting.sides),
      exchange_(setting.slots.neighborhood().exchange()),
      dummies_(sides_.dummies()),
      mirrors_(setting) {
  for (const Dummy& dummy : dummies_) given_at(dummy, 0);  // throws unless it is finite
  ghosts_ = setting.sides.add_ghosts(setting.slots);

  // Without the extension, the fits give only viscous terms. Those are nothing beside the
  // mirror's own error where the Reynolds number of a cell is above a thousand.
  if (setup_.extends_walls() || setup_.is_viscous()) {
    fits_.emplace(dummies_, settings_.domain, setting.extender);
  }
}

bool Walls::has_friction() const {
  return setup_.extends_walls() || !std::ranges::all_of(settings_.walls, &Wall::slip);
}

void Walls::find_fluid(const Slots& slots) {
  mirrors_.find_fluid(slots);
  if (fits_) fits_->find_fluid(slots, sides_);
}

/// The fluid near a wall is that within the support of the first layer's mirror points.
void Walls::begin_step(const Slots& slots) {
  const double radius = slots.neighborhood().radius();
  near_.assign(slots.particles(), 0);
  for (std::size_t k = 0; k < dummies_.size(); ++k) {
    if (dummies_[k].depth() > settings_.domain.spacing) continue;
    mirrors_.list().for_each(k, [&](std::uint32_t slot) {
      const Point offset = slots.position(slot) - mirrors_.points()[k];
      if (dot(offset, offset) < radius * radius) near_[slots.halo().particle(slot)] = 1;
    });
  }
}

void Walls::read_fluid(const Slots& slots, double time) {
  const int dim = slots.dim();
  time_ = time;
  mirrors_.read(slots, slots.rows(), SlotColumns(dim).u, time, flow_);
  if (fits_) fits_->fit(slots, mirrors_.points(), mirrors_.list());
  conditions_.resize(dummies_.size());
  parallel_ranges(dummies_.size(), light_work_grain / 4, [&](std::size_t begin, std::size_t end) {
    const Dummy* column = nullptr;  // whose dummies share a surface point, and so what is given
    WallCondition::Given given{};
    for (std::size_t k = begin; k < end; ++k) {
      if (flow_.row(k)[InterpolatedColumns(dim).found] == 0) continue;
      const Dummy& dummy = dummies_[k];
      if (column == nullptr || column->surface != dummy.surface || column->wall != dummy.wall) {
        given = given_at(dummy, time);
        column = &dummy;
      }
      conditions_[k] = {setup_, dummy, given, FlowValues::from_row(flow_.row(k), dim),
                        fits_ ? fits_->at(k, dummy.depth()) : Extension{}};
    }
  });
}

WallCondition::Given Walls::given_at(const Dummy& dummy, double time) const {
  const Wall& wall = settings_.walls[dummy.wall];
  const Point x = settings_.domain.wrap(dummy.surface);
  const Point source = settings_.source ? settings_.source->velocity(x, time) : Point{};
  return {wall.slip, wall.velocity(x, time), settings_.body_force(x, time) + source};
}

FlowValues Walls::reflect(std::size_t k, const Records& at_mirrors, Condition condition) const {
  const int dim = settings_.domain.dim;
  const double* mirror = at_mirrors.row(k);
  if (mirror[InterpolatedColumns(dim).found] == 0) return {{}, settings_.fluid.density, 0};
  return conditions_[k].reflect(setup_, dummies_[k], FlowValues::from_row(mirror, dim),
                                condition == Condition::as_given);
}

void Walls::fill_flow(Slots& slots, Condition condition) {
  const SlotColumns column(slots.dim());
  slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
    const FlowValues values = reflect(k, flow_, condition);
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
  mirrors_.read(slots, rows, column.u, time_, derived_);
  slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
    const FlowValues values = reflect(k, derived_, condition);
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
  mirrors_.read(slots, rows, 0, time_, derived_);
  slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
    for (std::size_t c = 0; c < dim * dim; ++c) {
      rows.row(slot)[c] = c / dim == c % dim ? *derived_.row(k) : 0;
    }
  });
}

void Walls::fill_faces(const Slots& slots, Records& rows) const {
  slots.for_each_ghost(ghosts_, [&](std::size_t slot, std::size_t k) {
    const Dummy& dummy = dummies_[k];
    const Point n = dummy.normal();
    const Point x = settings_.domain.wrap(dummy.surface);
    double* row = rows.row(slot);
    row[FaceColumns::depth] = dummy.depth();
    row[FaceColumns::speed] = dot(n, settings_.walls[dummy.wall].velocity(x, time_));
    from_point(n, row + FaceColumns::normal, slots.dim());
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
