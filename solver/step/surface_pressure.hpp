#pragma once

#include <span>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// A fluid particle near a probe.
struct PressureSample {
  Point offset;   ///< from the probe, in spacings
  double weight;  ///< V w, as a share of what the walls leave
  double p;       ///< less its hydrostatic rise from the probe, ρ b·(x_j − x)
};

/// The pressure at a probe in a flow with a free surface. Where the samples lie on a quadratic, it
/// is that quadratic's value. In spray and at the front of an impact they do not, and a fit would
/// extrapolate their noise. It is then the mean over the kernel, in which air counts as p = 0.
double surface_flow_pressure(int dim, std::span<const PressureSample> samples);

}  // namespace sphi::solver
