#pragma once

#include "solver/space/route.hpp"

namespace sphi::solver {

/// The volume within the particles' outline, whatever densities they carry. Their volumes m/ρ are
/// spread over a grid of spacing Δx with quadratic B-splines. A node that gets the share c of its
/// cell counts as clamp(2c − ½, 0, 1) of it, so the outline is at c = ½.
double occupied_volume(const Domain& domain, const Particles& particles, const Exchange& exchange);

}  // namespace sphi::solver
