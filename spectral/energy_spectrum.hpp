#pragma once

#include "spectral/fourier_grid.hpp"

namespace sphi::spectral {

/// Kinetic energy per unit mass by shells: Σ_s E_s Δk is the mean of |u|²/2 over the box.
struct EnergySpectrum {
  double shell_width = 0;      ///< Δk
  std::vector<double> energy;  ///< E_s, at k = s Δk from s = 0
  /// The mean over the particles of |u − fit|²/2: the energy that lies beyond the last shell.
  double unresolved = 0;
};

inline constexpr double default_band = 0.8;

/// The spectrum of the Fourier series that fits the particles' velocities best, in the least
/// squares weighted by volume. It has every whole shell below band·π/Δx, with Δx the mean spacing.
/// A field within that band is recovered exactly, however the particles lie. Throws InputError,
/// also if gaps between the particles leave the series undetermined.
EnergySpectrum energy_spectrum(const PeriodicBox& box, std::span<const Vector> position,
                               std::span<const Vector> velocity, std::span<const double> volume,
                               double band = default_band);

}  // namespace sphi::spectral
