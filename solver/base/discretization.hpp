#pragma once

#include "solver/base/filter_pair.hpp"
#include "solver/base/geometry.hpp"
#include "solver/base/method.hpp"
#include "solver/base/physics.hpp"

namespace sphi::solver {

/// The shifting kernel's smoothing length h_s, in spacings. Its support is 2 h_s.
inline constexpr double shifting_h_ratio = 1.2;

/// The constants of a run's equations. Nothing in the method is left to "auto".
struct Discretization {
  Domain domain;
  Fluid fluid;
  Method method;
  FilterPair filters;
  bool on_tait_curve = false;  ///< p = p(ρ) throughout

  bool has_free_surface() const { return method.free_surface.value_or(false); }

  /// The distance within which particles act on each other.
  double interaction_radius() const {
    return std::max(filters.radius, 2 * shifting_h_ratio * domain.spacing);
  }

  /// Monaghan's α amounts to the viscosity ν_α = α h c_0/(2 (d + 2)).
  double artificial_viscosity() const {
    return method.artificial_viscosity.value_or(0) * filters.h * fluid.sound_speed /
           (2 * (domain.dim + 2));
  }

  /// χ c_0/h: the rate at which a scheme damps what it takes for noise.
  double damping_rate() const { return method.damping.value_or(0) * fluid.sound_speed / filters.h; }
};

}  // namespace sphi::solver
