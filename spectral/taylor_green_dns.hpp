#pragma once

#include <map>

#include "spectral/energy_spectrum.hpp"

namespace sphi::spectral {

/// The incompressible flow that starts as u = (sin x cos y cos z, −cos x sin y cos z, 0), by the
/// pseudo-spectral method with the 2/3 rule and RK4. The faces of the cube [0, π]³ stay mirrors,
/// so u_a is a series of sines along axis a and of cosines along the others (Orszag 1974).
class TaylorGreenDns {
 public:
  /// `grid` is the side of the equivalent grid over a whole period.
  TaylorGreenDns(int grid, double viscosity);

  void advance_to(double time);

  EnergySpectrum spectrum() const;
  double dissipation() const;  ///< ν times the mean of |∇u|²

 private:
  using Modes = std::vector<Vector>;
  using Plan = std::shared_ptr<fftw_plan_s>;

  /// The transform in place of a field that is a sine along the marked axes.
  void transform(std::vector<double>& values, const Mode& sines, bool to_points);
  /// Where that transform keeps a mode. The sine of k = 0 has no place.
  std::ptrdiff_t place(const Mode& k, const Mode& sines) const;
  Modes rates(const Modes& u);
  /// The mean of |u|²/2 that mode n holds.
  double energy(std::size_t n) const;

  int side_;  ///< of the cube's grid
  int k_max_;
  double viscosity_;
  double time_ = 0;
  std::vector<Mode> k_;
  Modes u_;
  std::array<std::vector<double>, 3> velocity_;
  std::vector<double> product_;
  std::map<std::pair<Mode, bool>, Plan> plans_;
};

}  // namespace sphi::spectral
