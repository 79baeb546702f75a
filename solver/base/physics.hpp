#pragma once

#include <cmath>

namespace sphi::solver {

/// A weakly compressible fluid: 1/κ_s = ρ_0 c_0² + γ p.
struct Fluid {
  double density = 1;      ///< ρ_0
  double sound_speed = 1;  ///< c_0
  double viscosity = 0;    ///< ν, with μ = ρ_0 ν; the fluid's own, never an artificial one
  double gamma = 7;

  double stiffness() const { return density * sound_speed * sound_speed; }
  double bulk_modulus(double p) const { return stiffness() + gamma * p; }
  /// No weakly compressible flow comes near this.
  double speed_limit() const { return 100 * sound_speed; }
  double dynamic_viscosity() const { return density * viscosity; }

  /// The isentrope, which is Tait's equation, and its inverse.
  double density_at(double p) const {
    return density * std::pow(1 + gamma * p / stiffness(), 1 / gamma);
  }
  double pressure_at(double rho) const {
    const double x = rho / density;
    const double cube = x * x * x;  // the usual γ needs no pow, which is slow
    return stiffness() / gamma * ((gamma == 7 ? cube * cube * x : std::pow(x, gamma)) - 1);
  }

  /// ∫ p/ρ² dρ along the isentrope, from p = 0.
  double internal_energy(double p) const {
    const double strain = std::log1p(gamma * p / stiffness()) / gamma;  // ln(ρ/ρ_0)
    return sound_speed * sound_speed / gamma *
           (std::expm1((gamma - 1) * strain) / (gamma - 1) + std::expm1(-strain));
  }
};

}  // namespace sphi::solver
