// Joins the solver's cases and snapshots to the spectra and the reference flow of spectral/.
#pragma once

#include <sphi/solver/simulation.hpp>

#include "solver/case/settings.hpp"
#include "spectral/periodic_flow.hpp"

namespace sphi::validation {

/// Throws InputError unless every axis is periodic.
spectral::PeriodicBox periodic_box(const solver::Domain& domain);

/// Throws InputError unless the particles fill the box.
spectral::EnergySpectrum snapshot_spectrum(const spectral::PeriodicBox& box,
                                           const solver::Snapshot& snapshot,
                                           double band = spectral::default_band);

/// The incompressible flow of a case at t = 0. Throws InputError if the case is of another kind.
spectral::PeriodicFlow reference_flow(const solver::Settings& settings, int grid);

/// The L2 norm of the difference over that of `exact`, or the root mean square if that is zero.
double relative_error(std::span<const solver::Point> velocity,
                      std::span<const solver::Point> exact);

}  // namespace sphi::validation
