#pragma once

#include <cmath>
#include <optional>

namespace sphi::solver {

/// A weakly compressible fluid: 1/κ_s = ρ_0 c_0² + γ p.
struct Fluid {
  double density = 1;      ///< ρ_0
  double sound_speed = 1;  ///< c_0
  double viscosity = 0;    ///< ν, with μ = ρ_0 ν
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
};

enum class Scheme { sph, sphi, consistent };
enum class Gradient { renormalized, symmetric };
enum class ViscousTerm { laplacian, stress };
enum class Volume { mass, kernel };
enum class Transport { particle, blended };
enum class Simd { widest, scalar, avx2, avx512 };

/// How the equations are discretized.
struct Method {
  Scheme scheme = Scheme::sphi;
  int order = 1;         ///< n
  double h_ratio = 2.5;  ///< h/Δx
  Gradient gradient = Gradient::renormalized;
  ViscousTerm viscous_term = ViscousTerm::laplacian;
  Volume volume = Volume::mass;
  Transport transport = Transport::blended;
  double diffusion = 0.1;                      ///< δ
  double shifting = 3;                         ///< s
  std::optional<double> damping;               ///< χ; unset: by the scheme and the free surface
  std::optional<bool> free_surface;            ///< unset until the particles decide it
  std::optional<double> artificial_viscosity;  ///< unset: by the free surface
  Simd simd = Simd::widest;
};

}  // namespace sphi::solver
