#pragma once

#include <atomic>

#include "solver/boundaries/walls.hpp"
#include "solver/neighbors/neighborhood.hpp"
#include "solver/operators/filter_pair.hpp"
#include "solver/operators/ideal_fit.hpp"
#include "solver/physics.hpp"

namespace sphi::solver {

/// The columns of Workspace::particles. The first four are all that a distance and a weight need.
struct ParticleColumns {
  explicit constexpr ParticleColumns(std::size_t dim)
      : V(dim),
        p(u + dim),
        rho(p + 1),
        inverse_rho(dim < 3 ? 3 : p + 2),
        count(std::max(rho, inverse_rho) + 1) {}

  std::size_t x = 0, V, u = 4, p, rho, inverse_rho, count;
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
  bool free_surface;
  const VectorCode& code;
  Neighborhood neighborhood;
  Walls walls;
  Records particles{};  ///< the fields of every slot
  Records filtered{};   ///< the results of passes that a later pass reads
  Records stress{};
  Records shifts{};                          ///< δu by particle, from the first stage of the step
  Records withheld{};                        ///< likewise: see transport.hpp
  Records anisotropy{};                      ///< likewise: see anisotropy.hpp
  Records blend{};                           ///< likewise: see free_surface.hpp
  std::array<Records, 2> wall_divergence{};  ///< by particle: of the scheme, and of plain SPH
  double shift_limit = 0;                    ///< on |δu|
  double noise_decay = 0;                    ///< λ of transport.hpp
  bool on_tait_curve = false;
  bool first_stage = true;
  Profile plain_slope{};                        ///< of the plain SPH at a free surface
  IdealFit ideal_fit{};                         ///< of sphi-consistent
  IdealFit ideal_quadratic{};                   ///< of interpolation
  std::atomic<std::uint64_t> lowered_fits = 0;  ///< in the last evaluation
  Fields* rates = nullptr;       ///< holds the sources at first; the model adds its terms
  bool rates_are_unset = false;  ///< there is nothing to add to, so the model stores its terms

  std::size_t fluid_count() const { return neighborhood.halo().own_slots().size(); }
};

}  // namespace sphi::solver
