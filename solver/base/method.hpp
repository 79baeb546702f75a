#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace sphi::solver {

struct DefaultFilter {
  std::string_view kernel;
  double h_ratio = 0;
};

/// All that is known of a scheme outside its own file: its name, defaults and needs.
struct SchemeTraits {
  std::string_view name;
  std::string_view kernel;
  int order = 1;
  /// h/Δx by dimension and by n = 0, 1, 2, and 3 or more. Zero marks an order that the scheme
  /// lacks.
  std::array<std::array<double, 4>, 3> h_ratio{};
  double shifting = 0;
  std::optional<double> damping{};  ///< unset: by the boundaries
  bool sums_gradients = false;      ///< of a kernel, which gives it a symmetric form
  bool deconvolves = false;         ///< it reads φ_n
  bool extends_walls = false;       ///< its operators are exact for the walls' wide fits
  bool tait = false;                ///< p = p(ρ) stands in for the paper's step [5]
  /// What a remeshed run takes in place of `kernel` and `h_ratio`, if this is not null.
  DefaultFilter (*remeshed)(int dim, int order) = nullptr;

  static constexpr decltype(h_ratio) always(double ratio) {
    const std::array by_order{ratio, ratio, ratio, ratio};
    return {by_order, by_order, by_order};
  }
};

enum class Gradient { renormalized, symmetric };
enum class ViscousTerm { laplacian, stress };
enum class Volume { mass, kernel };
enum class Transport { particle, blended };
enum class Simd { widest, scalar, avx2, avx512, neon };

/// How the equations are discretized.
struct Method {
  SchemeTraits scheme;
  int order = 1;         ///< n
  double h_ratio = 2.5;  ///< h/Δx
  Gradient gradient = Gradient::renormalized;
  ViscousTerm viscous_term = ViscousTerm::laplacian;
  Volume volume = Volume::mass;
  Transport transport = Transport::blended;
  double diffusion = 0.1;                      ///< δ
  double shifting = 3;                         ///< s
  std::optional<double> damping;               ///< χ; unset: by the scheme and the boundaries
  bool damps_velocity_only_at_walls = false;   ///< p and ρ are damped everywhere
  std::optional<bool> free_surface;            ///< unset until the particles decide it
  std::optional<double> artificial_viscosity;  ///< α; unset: 0
  std::optional<double> sound_relaxation;      ///< 1/τ; unset: by the free surface, or else 0
  bool remesh = false;
  double remesh_strain = 0;  ///< beyond which the particles are put back on their seats
  Simd simd = Simd::widest;
};

}  // namespace sphi::solver
