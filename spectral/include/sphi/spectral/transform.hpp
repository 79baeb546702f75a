#pragma once

#include <span>
#include <vector>

#include <sphi/filters/table.hpp>

namespace sphi::spectral {

struct Transforms {
  double w_hat = 0;
  double phi_hat = 0;
};

/// ŵ and φ̂ of a table at the wavenumber k, in units of 1/h, by radial quadrature in doubles.
/// Throws InputError unless |k| times the support is at most 10⁵.
Transforms transform(const filters::FilterTable& table, double k);

/// The same at many wavenumbers, for a fraction of the cost of a call for each.
std::vector<Transforms> transform(const filters::FilterTable& table, std::span<const double> k);

}  // namespace sphi::spectral
