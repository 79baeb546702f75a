#pragma once

#include <functional>

#include "spectral/energy_spectrum.hpp"

namespace sphi::spectral {

/// Incompressible flow in a periodic rectangle, ∂ω/∂t + u·∇ω = ν∇²ω, by the pseudo-spectral method:
/// the 2/3 rule against aliasing, and RK4 with an integrating factor for the viscosity.
class PeriodicFlow {
 public:
  /// Starts from the divergence-free part of `velocity` on grid² points. Throws InputError.
  PeriodicFlow(const PeriodicBox& box, int grid, double viscosity,
               const std::function<Vector(const Vector&)>& velocity);

  /// Each step is cfl/max(|u| k_x + |v| k_y); RK4 is stable up to 2.8. Throws RunError.
  void advance_to(double time, double cfl = 1.5);

  std::vector<Vector> velocity_at(std::span<const Vector> points) const;
  /// Every shell that holds a mode; those beyond grid/3 hold only some of theirs.
  EnergySpectrum spectrum() const;
  double energy() const;     ///< the mean of |u|²/2
  double enstrophy() const;  ///< the mean of ω²/2

 private:
  using Modes = std::vector<Complex>;

  /// The coefficient of u + iv for mode n.
  Complex velocity_mode(const Modes& omega, std::size_t n) const;
  void velocity_to_grid(const Modes& omega);
  /// −u·∇ω from the velocity on the grid, which it overwrites.
  Modes advection();
  void step(double dt);

  PeriodicBox box_;
  double viscosity_;
  FourierGrid grid_;
  Mode limit_;
  std::vector<Mode> modes_;
  std::vector<Vector> k_;
  Modes omega_;
  Complex mean_velocity_;
  double time_ = 0;
};

}  // namespace sphi::spectral
