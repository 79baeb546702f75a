#pragma once

#include <functional>

#include <sphi/spectral/advice.hpp>

#include "spectral/estimate.hpp"
#include "spectral/power_series.hpp"

namespace sphi::spectral {

/// k × support up to which the transforms are searched.
inline constexpr double search_reach = 120;

using Curve = std::function<Estimate(double k)>;

/// Fills in pairing and the bandwidth, from φ̂_n and φ̂_n ŵ up to advice.k_searched.
void scan_transforms(const Curve& phi_hat, const Curve& transfer, Advice& advice);

/// |k| of the nearest complex zero of a truncated series, to about 1e-9.
double nearest_zero(EvenSeries a);

}  // namespace sphi::spectral
