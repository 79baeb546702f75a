#include "solver/boundaries/wall_fits.hpp"

namespace sphi::solver {
namespace {

Tensor frame_around(const Point& n, int dim) {
  if (dim < 3) return {{n, Point{-n[1], n[0], 0}, Point{}}};
  const Point t = unit(cross(n, std::abs(n[2]) < 0.8 ? Point{0, 0, 1} : Point{1, 0, 0}));
  return {{n, t, cross(n, t)}};
}

}  // namespace

WallFits::WallFits(std::span<const Dummy> dummies, const Solids& solids, Extender& extender)
    : dummies_(dummies),
      solids_(solids),
      domain_(solids.domain()),
      extender_(extender),
      places_(dummies.size()) {
  const Domain& domain = domain_;
  // Any smooth P gives the order, so one serves the dummies that face the same way within this
  // distance. It is no whole number of spacings, which would leave a lattice's patches to
  // round-off.
  const double patch_radius = (domain.dim < 3 ? 1.2 : 1.7) * domain.spacing;
  std::vector<Point> surface(dummies.size());
  std::ranges::transform(dummies, surface.begin(), &Dummy::surface);
  CellGrid grid;
  grid.build(surface, patch_radius);
  std::vector<double> distance(dummies.size(), patch_radius);
  // The first layer founds the patches, since the dummies behind a corner face every way.
  for (const double deepest : {0.6 * domain.spacing, Box::far}) {
    for (std::size_t first = 0; first < dummies.size(); ++first) {
      if (distance[first] < patch_radius || dummies[first].depth() > deepest) continue;
      const Point& center = surface[first];
      const Point n = dummies[first].normal();
      grid.for_each_candidate(center, [&](std::uint32_t slot) {
        const std::size_t k = grid.order()[slot];
        const Point offset = surface[k] - center;
        if (norm(offset) > 0.99 * distance[k] || dot(dummies[k].normal(), n) < 0.55) return;
        if (solids.body_of(dummies[k].wall) != solids.body_of(dummies[first].wall)) return;
        distance[k] = norm(offset);
        places_[k] = {static_cast<std::uint32_t>(patches_.size()), offset,
                      offset + (surface[k] - dummies[k].x)};
      });
      founders_.push_back(static_cast<std::uint32_t>(first));
      centers_.push_back(domain.wrap(center));
      patches_.push_back({centers_.back(), frame_around(n, domain.dim)});
    }
  }
  if (solids.moves()) first_places_ = places_;
}

void WallFits::place() {
  for (std::size_t n = 0; n < patches_.size(); ++n) {
    const Dummy& founder = dummies_[founders_[n]];
    const Pose& pose = solids_.pose(founder.wall);
    centers_[n] = domain_.wrap(pose.forward(founder.surface));
    patches_[n] = {centers_[n], frame_around(founder.normal(), domain_.dim)};
    for (Point& direction : patches_[n].frame.row) direction = pose.rotation * direction;
  }
  parallel_for(places_.size(), [&](std::size_t k) {
    const Tensor& R = solids_.pose(dummies_[k].wall).rotation;
    places_[k].surface = R * first_places_[k].surface;
    places_[k].mirror = R * first_places_[k].mirror;
  });
}

/// The weights vanish to fourth order at a window's edge, so its list needs no skin.
void WallFits::find_fluid(const Slots& slots, const Sides& sides) {
  const Halo& all = slots.halo();
  const auto buffers = slots.neighborhood().buffers();
  const std::size_t fluid = slots.first_ghost();
  const std::size_t first_in_buffer = fluid + slots.neighborhood().first_buffer_point();
  members_.resize(fluid + buffers.size());
  std::vector<Point> points(members_.size());
  parallel_for(fluid,
               [&](std::size_t i) { points[i] = slots.position(members_[i] = all.slot_of(i)); });
  for (const std::uint32_t slot : all.fixed_slots()) {
    if (all.particle(slot) < first_in_buffer) continue;
    const std::size_t k = all.particle(slot) - first_in_buffer;
    members_[fluid + k] = slot;
    points[fluid + k] = buffers[k] + all.offset(slot);
  }
  // The slots rise in one order on all ranks, and so can stand in for ids.
  const std::vector<std::uint64_t> order(members_.begin(), members_.end());
  halo_.build(domain_, points, extender_.radius(), order, order.size(),
              slots.neighborhood().census());
  slots.neighborhood().search_loop()(halo_.grid(), domain_.dim, Centers::at(centers_, halo_.grid()),
                                     windows_);
  const auto wet = slots.neighborhood().wet_points();
  wet_places_.resize(wet.size());
  std::ranges::transform(wet, wet_places_.begin(), [&](std::uint32_t k) { return places_[k]; });
  sides.hide_fluid(centers_, founders_, members_, halo_, windows_);
}

void WallFits::fit(const Slots& slots, std::span<const Point> mirrors,
                   const NeighborList& near_mirrors) {
  const SlotColumns column(domain_.dim);
  window_rows_.resize(halo_.slots(), column.count);
  window_rows_.row(halo_.slots())[column.x] = slots.rows().row(slots.size())[column.x];
  parallel_for(halo_.slots(), [&](std::size_t k) {
    const std::size_t slot = members_[halo_.particle(k)];
    std::copy_n(slots.rows().row(slot), column.count, window_rows_.row(k));
    from_point(slots.position(slot) + halo_.offset(k), window_rows_.row(k) + column.x, domain_.dim);
  });
  extender_.extend(slots, {patches_, windows_, window_rows_, wet_places_, mirrors, near_mirrors},
                   results_);
}

Extension WallFits::at(std::size_t wet_dummy, double depth) const {
  const int dim = domain_.dim;
  const ExtensionColumns column(dim);
  const double* row = results_.row(wet_dummy);
  return {.at_dummy = FlowValues::from_row(row + column.at_dummy, dim),
          .at_mirror = FlowValues::from_row(row + column.at_mirror, dim),
          .at_surface = FlowValues::from_row(row + column.at_surface, dim),
          .slope = FlowValues::from_row(row + column.slope, dim),
          .curl_curl = to_point(row + column.curl_curl, dim),
          .conditioning = row[column.conditioning],
          .residual = row[column.residual],
          .variation = row[column.variation],
          .pin = extender_.pin(depth),
          .pin_residual = extender_.pin_residual()};
}

}  // namespace sphi::solver
