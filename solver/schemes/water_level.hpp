// Where the surface lies above a particle: at the mean place of the top layer's particles near it,
// plus half of that layer's thickness. surface_sums.hpp uses it to keep still water still.
#pragma once

#include "solver/schemes/surface_geometry.hpp"

SPHI_BEGIN_VECTOR_CODE

template <int D>
struct Level {
  Vec<D> from_top;  ///< x_i less the mean place of the top layer
  Real half_thickness;
  Real known;     ///< from 1 down to 0, as in spray or beside a steep face
  Real too_deep;  ///< 1 where it would be known, but the top layer is beyond the support
};

template <int D>
class LevelFinder {
 public:
  LevelFinder(const Discretization& setup, const HeldSurface<D>& surface)
      : setup_(setup),
        surface_(surface),
        dx_(setup.domain.spacing),
        layer_scale_(1 / std::pow(setup.packing_radius(), 2)) {
    for_each_offset(D - 1, 3, [&](const Point& k) {
      layer_area_ +=
          std::pow(dx_, D - 1) * to_array(layer_weight(dx_ * dx_ * solver::dot(k, k)))[0];
    });
  }

  /// Finds the top layer. `marks` are those of SurfaceTerms.
  void prepare(const Slots& slots, const Records& marks) {
    fill(slots, exposures_, [&](const Group& group) {
      const Real mark = load<1>(marks, group.self())[0];
      return any(mark > 0.0) ? mark * exposure(group.nearby()) : mark;
    });
    fill(slots, thicknesses_, [&](const Group& group) { return thickness(group.nearby()); });
    fill(slots, undercuts_, [&](const Group& group) { return surface_.geometry[group].undercut; });
  }

  /// Only a particle that mostly takes the scheme's own rates, by its θ, counts as too deep.
  Level<D> level(const Group& group, Real theta) const {
    const double reach = std::pow(setup_.interaction_radius(), 2);
    Real nearest = reach;
    for_each_weighted(group, exposures_,
                      [&](std::size_t, const Vec<D>&, Real r_squared, Real exposed) {
                        nearest = select(exposed > 0.0, min(nearest, r_squared), nearest);
                      });

    // The mean reaches 2 Δx along the surface. A wider one would flatten waves, and slow them.
    // It fades at the edge of the support, where a lattice has particles.
    Real weights = 1e-30;
    Real excess = 0.0;
    Vec<D> offset{};
    for_each_weighted(
        group, exposures_, [&](std::size_t n, const Vec<D>& x_ij, Real r_squared, Real exposed) {
          const Real s = max(1.0 - (r_squared - nearest) * (1 / (4 * dx_ * dx_)), 0.0);
          const Real weight = exposed * s * s * min((reach - r_squared) * (1 / (dx_ * dx_)), 1.0);
          weights += weight;
          offset += weight * x_ij;
          excess += weight * (load<1>(thicknesses_, group.neighbor(n))[0] - dx_);
        });

    // The pressure is hydrostatic only in fluid that has no air beside or below it.
    Real supported = 1.0;
    for_each_weighted(
        group.nearby(), undercuts_, [&](std::size_t, const Vec<D>&, Real r_squared, Real undercut) {
          supported = min(supported, 1.0 - min(20.0 * layer_weight(r_squared), 1.0) * undercut);
        });

    const Real seen = min(4.0 * weights, 1.0);
    supported *= surface_.geometry[group].in_body();
    return {(1.0 / weights) * offset, 0.5 * (dx_ + excess / weights), supported * seen,
            supported * (1.0 - seen) * clamp(4.0 * theta - 1.5, 0.0, 1.0)};
  }

 private:
  /// One number for each slot; 0 for a ghost.
  template <class Value>
  static void fill(const Slots& slots, Records& records, const Value& value) {
    records.resize(slots.size(), 1);
    for_each_group(slots, [&](const Group& group) {
      group.store(std::array<Real, 1>{value(group)}, records);
    });
    slots.share_among_fluid(records);
  }

  /// Calls visit(n, x_ij, r², weight) with the weight that `records` gives each neighbour, the
  /// particle itself included. A visit with the weight 0 must change nothing, and may be left out.
  template <class Visit>
  void for_each_weighted(const Group& group, const Records& records, const Visit& visit) const {
    const double radius = setup_.interaction_radius();
    Vec<D> x_i = Particle<D>::of(group).x;
    for (std::size_t n = 0; n < group.rows.count; ++n) {
      prefetch_list(group.neighbor(n));
      const Real weight = load<1>(records, group.neighbor(n))[0];
      if (!any(weight > 0.0)) continue;
      Vec<D> x_ij = x_i - Particle<D>::at(group.slots, group.neighbor(n)).x;
      const Real r_squared = dot(x_ij, x_ij);
      visit(n, x_ij, r_squared, select(r_squared < radius * radius, weight, 0.0));
    }
  }

  /// With the third power, a sum over a layer follows its stretching to 2%.
  Real layer_weight(Real r_squared) const {
    const Real s = max(1.0 - r_squared * layer_scale_, 0.0);
    return s * s * s;
  }

  /// 1 if a ball of radius 1.2 Δx that rests on the particle is clear of fluid, fading to 0.
  Real exposure(const Group& group) const {
    Vec<D> b = surface_.geometry[group].force;
    Vec<D> diameter = (-2.4 * dx_ / max(norm(b), 1e-300)) * b;
    Real clearance = 1.0;
    for_each_weighted(
        group, surface_.is_fluid, [&](std::size_t, const Vec<D>& x_ij, Real r_squared, Real fluid) {
          const Real beyond = (r_squared + dot(x_ij, diameter)) * (1 / (0.3 * dx_ * dx_));
          clearance = select(fluid * r_squared > 0.0, min(clearance, beyond), clearance);
        });
    return max(clearance, 0.0);
  }

  /// The top layer's volume on unit area.
  Real thickness(const Group& group) const {
    const Real own = load<1>(exposures_, group.self())[0];
    if (!any(own > 0.0)) return 0.0;
    Real volume = 0.0;
    for_each_weighted(
        group, exposures_, [&](std::size_t n, const Vec<D>&, Real r_squared, Real exposed) {
          volume +=
              exposed * layer_weight(r_squared) * Particle<D>::at(group.slots, group.neighbor(n)).V;
        });
    // A wall cuts off the sum, so Δx stands in for it there. This is decided in the top layer, so
    // that all the particles below it find one level.
    const Real open = clamp(surface_.geometry[group].gap * (1 / dx_) - 2.0, 0.0, 1.0);
    return select(own > 0.0, dx_ + open * (volume * (1 / layer_area_) - dx_), 0.0);
  }

  const Discretization& setup_;
  const HeldSurface<D>& surface_;
  double dx_;
  double layer_scale_;
  double layer_area_ = 0;
  Records exposures_, thicknesses_, undercuts_;
};

SPHI_END_VECTOR_CODE
