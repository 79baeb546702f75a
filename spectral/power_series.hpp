#pragma once

// A filter pair's transforms as power series in k², at the working precision.

#include <string>
#include <string_view>
#include <vector>

#include <sphi/spectral/spectrum.hpp>

#include "filters/kernel.hpp"

namespace sphi::spectral {

using filters::Real;

/// Σ_j a_j k^(2j)
using EvenSeries = std::vector<Real>;

Real sum_at(const EvenSeries& a, const Real& k);

/// ŵ = Σ_j (−1)^j Θ_j J_j k^(2j)/(2j)!, with enough terms for |k| ≤ k_max.
EvenSeries w_hat_series(const filters::Kernel& kernel, double k_max);

/// φ̂_n/ŵ = Σ_(j ≤ n) (−1)^j M̃_j k^(2j)/(2j)!
EvenSeries sharpening_polynomial(const filters::Kernel& kernel, int order);

/// The digits that cancel in the sum of ŵ's series at this k.
int cancelled_digits(const filters::Kernel& kernel, double k);

/// The options, checked and evaluated.
struct SpectrumConstants {
  Real k_max, cutoff;
  Real dissipation_power, instability_power;  ///< of k in k² E k^(d−1)

  SpectrumConstants(const SpectrumOptions& options, int dim);
};

/// Θ_0 ∫_0^cutoff k^power Σ_j a_j k^(2j) dk, term by term.
Real integrate_series(const EvenSeries& a, const Real& power, const Real& cutoff, int dim);

}  // namespace sphi::spectral
