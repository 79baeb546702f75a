#pragma once

// A table's sums on the slightly strained lattice of a remeshed run.

#include <optional>

#include "spectral/radial_rule.hpp"

namespace sphi::spectral {

/// The wave, in spacings, up to which the advice's least h/Δx keeps the order.
inline constexpr double advised_wavelength = 50;
/// No longer wave is told apart from this one.
inline constexpr double longest_wavelength = 1000;

/// Filtering and then differentiating a wave errs by C (kh)^(2n+2) as an integral. As a sum it has
/// errors of lower order too. Returns the wavelength, in spacings, at which they have caught up.
double wavelength_at_full_order(const FilterTable& table, double h_ratio);

/// The smallest h/Δx, in tenths, from which that is at least the advised wavelength. The search
/// comes down from a support of 12 spacings.
std::optional<double> min_remeshed_h_ratio(const FilterTable& table);

}  // namespace sphi::spectral
