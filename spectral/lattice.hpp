#pragma once

// Particle sums of a table's pair on a square lattice of spacing Δx = h/h_ratio.

#include <optional>

#include "spectral/radial_rule.hpp"

namespace sphi::spectral {

/// Σ_j V_j (x_j − x_i) ∂φ_ij/∂x − 1: the relative error of the gradient of a linear field.
double lattice_error(const FilterTable& table, double h_ratio);

/// The particles within the support, without the one at its centre.
int lattice_neighbors(const FilterTable& table, double h_ratio);

/// The smallest h/Δx, in hundredths up to 10, from which |lattice_error| stays within the
/// tolerance. The error oscillates, so the search comes down from 12.
std::optional<double> min_h_ratio(const FilterTable& table, double tolerance);

/// 2.6/(k_max h), where c k_max is the highest frequency of sound in the `sphi` scheme with the
/// renormalized gradient, over the waves that the solver's step limit looks at. Not finite where
/// a particle has no neighbour.
double time_step_factor(const FilterTable& table, double h_ratio);

}  // namespace sphi::spectral
