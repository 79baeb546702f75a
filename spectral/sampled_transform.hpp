#pragma once

#include <vector>

#include "spectral/estimate.hpp"
#include "spectral/radial_rule.hpp"

namespace sphi::spectral {

/// The Fourier transform of a table's column, from FFTW, for 0 ≤ k ≤ k_max.
class SampledTransform {
 public:
  SampledTransform(const FilterTable& table, std::vector<double> FilterTable::*column,
                   double k_max);

  Estimate operator()(double k) const;

 private:
  std::vector<double> k_, values_;
  double error_ = 0;
};

Estimate operator*(const Estimate& a, const Estimate& b);

}  // namespace sphi::spectral
