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

}  // namespace

void Walls::find_neighbors(const Workspace& workspace) {
  if (mirrors_.empty()) {
    for (const Dummy& dummy : dummies_) {
      mirrors_.push_back(settings_->domain.wrap(2 * dummy.surface - dummy.x));
    }
  }
  workspace.neighborhood.find_fluid_near(mirrors_, list_);
}

void Walls::interpolate(const Workspace& workspace, const Records& source,
                        std::size_t first_column) {
  workspace.code.interpolate(workspace, {mirrors_, list_, source, first_column}, mirrored_);
}

Walls::Values Walls::reflect(std::size_t k) const {
  const Dummy& dummy = dummies_[k];
  const Fluid& fluid = settings_->fluid;
  const int dim = settings_->domain.dim;
  const double* mirror = mirrored_.row(k);
  if (mirror[dim + 2] == 0) return {{}, 0, fluid.density};  // no fluid is near
  Point u{};
  std::copy_n(mirror, dim, u.begin());
  const Point across = 2 * (dummy.x - dummy.surface);

  // No slip reverses the velocity relative to the wall; free slip only its normal part.
  const Wall& wall = settings_->walls[dummy.wall];
  const Point relative = u - wall.velocity(dummy.surface, time_);
  const Point reversed =
      wall.slip ? dot(relative, across) / dot(across, across) * across : relative;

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

void Walls::mirror_fields(Workspace& workspace, double time) {
  if (dummies_.empty()) return;
  time_ = time;
  const ParticleColumns column(workspace.dim);
  interpolate(workspace, workspace.particles, column.u);
  const Halo& halo = workspace.neighborhood.halo();
  for_each_dummy_slot(halo, [&](std::size_t slot, std::size_t k) {
    const Values values = reflect(k);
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
  interpolate(workspace, workspace.filtered, 0);
  const int dim = workspace.dim;
  for_each_dummy_slot(workspace.neighborhood.halo(), [&](std::size_t slot, std::size_t k) {
    double* row = workspace.filtered.row(slot);
    const Values values = reflect(k);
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
    interpolate(workspace, workspace.stress, first);
    for_each_dummy_slot(halo, [&](std::size_t slot, std::size_t k) {
      std::copy_n(mirrored_.row(k), std::min(dim + 2, dim * dim - first),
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
