#include "solver/boundaries/walls.hpp"

#include "solver/operators/workspace.hpp"
#include "solver/parallel.hpp"

namespace sphi::solver {
namespace {

/// Calls work(slot, k) for each slot that holds dummy k or an image of it.
template <class Work>
void for_each_dummy_slot(const Halo& halo, Work work) {
  const auto slots = halo.fixed_slots();
  const std::size_t fluid = halo.own_slots().size();
  parallel_for(slots.size(),
               [&](std::size_t n) { work(slots[n], halo.particle(slots[n]) - fluid); });
}

/// The part of u along a dummy's offset from its mirror point. In the corner of a box tank, the
/// dummy is a reflection in each of the faces that meet there.
Point normal_part(Point u, const Point& across, const Wall& wall) {
  if (!wall.solid_outside || !std::holds_alternative<Box>(wall.shape)) {
    return dot(u, across) / dot(across, across) * across;
  }
  for (int a = 0; a < 3; ++a) u[a] = across[a] == 0 ? 0 : u[a];
  return u;
}

}  // namespace

void Walls::find_neighbors(const Workspace& workspace) {
  if (mirrors_.empty()) {
    for (const Dummy& dummy : dummies_) {
      mirrors_.push_back(settings_->domain.wrap(2 * dummy.surface - dummy.x));
    }
  }
  workspace.neighborhood.find_fluid_near(mirrors_, list_);
  if (dummies_.empty()) return;

  // The fluid near a wall is that in the lists of its first layer.
  const Halo& halo = workspace.neighborhood.halo();
  near_.assign(halo.own_slots().size(), 0);
  for (std::size_t k = 0; k < dummies_.size(); ++k) {
    const Dummy& dummy = dummies_[k];
    if (norm(dummy.x - dummy.surface) > workspace.spacing) continue;
    const NeighborList::Rows rows = list_.rows(k);
    for (std::size_t n = 0; n < rows.count; ++n) {
      const std::uint32_t slot = rows.first[n * NeighborList::group_size];
      if (slot < halo.slots()) near_[halo.particle(slot)] = 1;
    }
  }
}

bool Walls::has_no_slip() const { return !std::ranges::all_of(settings_->walls, &Wall::slip); }

void Walls::interpolate(const Workspace& workspace, const Records& source, std::size_t first_column,
                        Records& results) const {
  workspace.code.interpolate(workspace, {mirrors_, list_, source, first_column}, results);
}

void Walls::read_fluid(const Workspace& workspace, double time) {
  time_ = time;
  if (dummies_.empty()) return;
  interpolate(workspace, workspace.particles, ParticleColumns(workspace.dim).u, fields_);
}

Walls::Values Walls::reflect(std::size_t k, const Records& at_mirrors) const {
  const Dummy& dummy = dummies_[k];
  const Fluid& fluid = settings_->fluid;
  const int dim = settings_->domain.dim;
  const double* mirror = at_mirrors.row(k);
  if (mirror[dim + 2] == 0) return {{}, 0, fluid.density};  // no fluid is near
  Point u{};
  std::copy_n(mirror, dim, u.begin());
  const Point across = 2 * (dummy.x - dummy.surface);

  // No slip reverses the velocity relative to the wall; free slip only its normal part.
  const Wall& wall = settings_->walls[dummy.wall];
  const Point relative = u - wall.velocity(dummy.surface, time_);
  const bool slips = wall.slip || condition_ == Condition::slip;
  const Point reversed = slips ? normal_part(relative, across, wall) : relative;

  // The wall holds the fluid against the body force: ∂p/∂n = ρ b·n. It cannot pull on a fluid that
  // has a free surface, which would come away instead. The weight of half a layer is allowed, so
  // that the dummies just above a waterline cancel the pressure of the particles just below it.
  const double rho = std::max(mirror[dim + 1], fluid.density / 2);
  const Point b = settings_->body_force(dummy.surface, time_);
  double p = mirror[dim] + rho * dot(b, across);
  if (settings_->has_free_surface())
    p = std::max(p, -rho * norm(b) * settings_->domain.spacing / 2);
  const double compression = (p - mirror[dim]) / fluid.bulk_modulus((p + mirror[dim]) / 2);
  return {u - 2 * reversed, p, rho * (1 + std::clamp(compression, -0.5, 0.5))};
}

void Walls::mirror_fields(Workspace& workspace, Condition condition) {
  condition_ = condition;
  const ParticleColumns column(workspace.dim);
  const Halo& halo = workspace.neighborhood.halo();
  for_each_dummy_slot(halo, [&](std::size_t slot, std::size_t k) {
    const Values values = reflect(k, fields_);
    const Point x = dummies_[k].x + halo.offset(slot);
    double* row = workspace.particles.row(slot);
    std::copy_n(x.begin(), workspace.dim, row + column.x);
    std::copy_n(values.u.begin(), workspace.dim, row + column.u);
    row[column.V] = dummies_[k].volume;
    row[column.p] = values.p;
    row[column.rho] = values.rho;
    row[column.inverse_rho] = 1 / values.rho;
  });
}

void Walls::mirror_filtered(Workspace& workspace) {
  if (dummies_.empty()) return;
  interpolate(workspace, workspace.filtered, 0, derived_);
  const int dim = workspace.dim;
  for_each_dummy_slot(workspace.neighborhood.halo(), [&](std::size_t slot, std::size_t k) {
    double* row = workspace.filtered.row(slot);
    const Values values = reflect(k, derived_);
    std::copy_n(values.u.begin(), dim, row);
    row[dim] = values.p;
    row[dim + 1] = values.rho;
    row[dim + 2] = 1 / settings_->fluid.bulk_modulus(row[dim]);
    row[dim + 3] = 1 / row[dim + 1];
  });
}

void Walls::mirror_stress(Workspace& workspace) {
  if (dummies_.empty()) return;
  const auto dim = static_cast<std::size_t>(workspace.dim);
  const Halo& halo = workspace.neighborhood.halo();
  for (std::size_t first = 0; first < dim * dim; first += dim + 2) {
    interpolate(workspace, workspace.stress, first, derived_);
    for_each_dummy_slot(halo, [&](std::size_t slot, std::size_t k) {
      std::copy_n(derived_.row(k), std::min(dim + 2, dim * dim - first),
                  workspace.stress.row(slot) + first);
    });
  }
  // Free slip reverses the shear on the wall: σ becomes R σ R, with R = I − 2 n ⊗ n.
  for_each_dummy_slot(halo, [&](std::size_t slot, std::size_t k) {
    if (!settings_->walls[dummies_[k].wall].slip) return;
    const Point depth = dummies_[k].x - dummies_[k].surface;
    const Point n = 1 / norm(depth) * depth;
    double* sigma = workspace.stress.row(slot);
    Point traction{};
    for (std::size_t c = 0; c < dim * dim; ++c) traction[c / dim] += sigma[c] * n[c % dim];
    const Point shear = traction - dot(traction, n) * n;
    for (std::size_t c = 0; c < dim * dim; ++c) {
      sigma[c] -= 2 * (shear[c / dim] * n[c % dim] + n[c / dim] * shear[c % dim]);
    }
  });
}

}  // namespace sphi::solver
