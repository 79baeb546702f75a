#pragma once

#include "solver/base/filter_pair.hpp"
#include "solver/base/geometry.hpp"
#include "solver/base/method.hpp"
#include "solver/base/physics.hpp"

namespace sphi::solver {

/// The shifting kernel's smoothing length h_s, in spacings. Its support is 2 h_s.
inline constexpr double shifting_h_ratio = 1.2;

/// The fit that remeshes a flow with walls. Its radius is in spacings.
inline constexpr int remeshing_fit_degree = 4;
inline constexpr double remeshing_fit_radius = 3.6;

/// The constants of a run's equations. Nothing in the method is left to "auto".
struct Discretization {
  Domain domain;
  Fluid fluid;
  Method method;
  FilterPair filters;
  bool on_tait_curve = false;  ///< p = p(ρ) throughout
  bool has_walls = false;
  bool has_openings = false;

  bool has_ghosts() const { return has_walls || has_openings; }
  bool has_free_surface() const { return method.free_surface.value_or(false); }
  bool relaxes_sound() const {
    return method.sound_relaxation ? *method.sound_relaxation > 0 : has_free_surface();
  }

  /// Whether all stages of a step see the particles and the walls where they are in its middle.
  /// That is of order 2, as a free surface is, and what depends on positions alone is found once.
  bool holds_positions() const { return has_free_surface(); }

  /// Whether the weights of a scheme's own, wide kernel are among that. In 3D they would add two
  /// thirds to the memory, or more.
  static constexpr bool can_keep_wide_weights(int dim) { return dim < 3; }

  /// Whether the Reynolds number of a cell, at the speed c_0/10, is below a thousand.
  bool is_viscous() const {
    return 1000 * fluid.viscosity > fluid.sound_speed / 10 * domain.spacing;
  }

  /// Whether the dummies get the extension of high order. For n = 0 the mirror has order enough. So
  /// it has beside a free surface, which is of order 2, unless there are boundary layers to
  /// resolve.
  bool extends_walls() const {
    return has_walls && method.scheme.extends_walls && method.order > 0 &&
           (!has_free_surface() || is_viscous());
  }

  /// Whether the ghosts are filtered as the particles are. With a free surface they mirror the
  /// filtered fields instead, since the filter fades there.
  bool filters_ghosts() const {
    return method.scheme.deconvolves && has_ghosts() && !has_free_surface();
  }

  /// With a free surface and without boundary layers, the walls need less care. The mirror's
  /// weights are then those of plain SPH's kernel. The dummies end where only a particle within
  /// 0.75 Δx of the wall would still reach them.
  bool has_lean_walls() const { return has_free_surface() && !is_viscous(); }
  FilterPair mirror_filter() const { return has_lean_walls() ? plain_filter() : filters; }
  double mirror_radius() const {
    return has_lean_walls() ? plain_filter().radius : interaction_radius();
  }
  double wall_depth() const {
    return interaction_radius() - (has_lean_walls() ? 0.75 * domain.spacing : 0);
  }

  /// λ/ρ of the term ∇(λ ∇·u)/ρ near such walls. Without it they reflect short sound waves with a
  /// gain above 1.
  double wall_sound_damping() const {
    return extends_walls() ? 0.12 * filters.h * fluid.sound_speed : 0;
  }

  /// Whether the viscous term has μ ∇²u as a sum of its own. Two first derivatives in a row miss
  /// the shortest waves, which walls would then feed; so with walls ∇·σ = μ ∇²u + ⅓ μ ∇(∇·u).
  bool sums_laplacian() const {
    return method.viscous_term == ViscousTerm::laplacian || has_ghosts();
  }

  /// The distance within which particles act on each other.
  double interaction_radius() const {
    const double least = method.remesh && has_walls ? remeshing_fit_radius : 2 * shifting_h_ratio;
    return std::max(filters.radius, least * domain.spacing);
  }

  /// Monaghan's α amounts to the viscosity ν_α = α h c_0/(2 (d + 2)).
  double artificial_viscosity() const {
    return method.artificial_viscosity.value_or(0) * filters.h * fluid.sound_speed /
           (2 * (domain.dim + 2));
  }

  bool has_viscosity() const { return fluid.viscosity + artificial_viscosity() > 0; }

  /// In a flow with a free surface, this acts on the part of u that is not linear within the
  /// support. U is the flow's speed.
  double noise_viscosity(double U) const {
    return has_free_surface() ? domain.spacing * (0.015 * fluid.sound_speed + 0.3 * U) : 0;
  }

  /// The kernel for plain SPH at a free surface, whose error there grows with the kernel's width.
  /// It is w, narrowed if that is wider than the default of `sph`.
  FilterPair plain_filter() const {
    const double shrink = 0.75 * domain.spacing / filters.deviation(domain.dim);
    return filters.narrowed_w(domain.dim, plain_kernel_is_w() ? 1 : shrink);
  }
  bool plain_kernel_is_w() const { return filters.deviation(domain.dim) <= 0.8 * domain.spacing; }

  /// The reach of the sums that tell how particles near a free surface are packed.
  double packing_radius() const { return std::min(3 * domain.spacing, interaction_radius()); }

  /// The reach of plain SPH, of those sums and of shifting.
  double surface_radius() const { return std::max(plain_filter().radius, packing_radius()); }

  /// χ c_0/h: the rate at which a scheme damps what it takes for noise.
  double damping_rate() const { return method.damping.value_or(0) * fluid.sound_speed / filters.h; }
  /// Whether `sphi` damps u at every particle.
  bool damps_velocity() const {
    return !method.damps_velocity_only_at_walls && !has_free_surface();
  }
};

}  // namespace sphi::solver
