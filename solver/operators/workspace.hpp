#pragma once

#include <atomic>

#include "solver/neighbors/neighborhood.hpp"
#include "solver/operators/filter_pair.hpp"
#include "solver/operators/ideal_fit.hpp"
#include "solver/physics.hpp"

namespace sphi::solver {

/// The columns of Workspace::particles.
template <int D>
struct ParticleColumns {
  static constexpr std::size_t x = 0, V = D, u = D + 1, p = 2 * D + 1, rho = p + 1,
                               inverse_rho = p + 2, count = p + 3;
};

/// The shifting kernel's smoothing length h_s, in spacings. Its support is 2 h_s.
inline constexpr double shifting_h_ratio = 1.2;

/// What the pair loops read and write.
struct Workspace {
  int dim;
  double spacing;
  Fluid fluid;
  Method method;
  FilterPair filters;
  Neighborhood neighborhood;
  Records particles{};  ///< the fields of every slot
  Records filtered{};   ///< the results of passes that a later pass reads
  Records stress{};
  Records shifts{};  ///< δu by particle, from the first stage of the step
  bool first_stage = true;
  IdealFit ideal_fit{};
  std::atomic<std::uint64_t> lowered_fits = 0;  ///< in the last evaluation
  Fields rates{};  ///< holds the sources at first; the model adds its terms
};

}  // namespace sphi::solver
