#pragma once

#include "solver/base/discretization.hpp"
#include "solver/run/fitted_start.hpp"

namespace sphi::solver {

/// The support of the kernel W by which a band is packed, in spacings.
inline constexpr double packing_support = 2 * shifting_h_ratio;

/// Fluid, air or a dummy.
struct Grain {
  Point x;
  double volume;
  std::optional<std::size_t> seat{};
  double from_wall = 0;  ///< at first, in spacings
  Point freedom{};       ///< 0 along an axis on which it is at the block's edge, and else 1
  Point step{}, listed_at{};
};

/// The part of a block's lattice that lies along walls which cut its cells. The lattice goes on
/// beyond the block as air, which is treated alike, so a free surface feels no push.
struct WallBand {
  std::vector<Grain> grains;
  std::size_t moving = 0;  ///< these grains come first
};

/// The band along the patches at `misfits`, in which each grain has taken the open volume nearest
/// to it. Every rank gets all of it, and numbers its own seats from `first_seat`.
WallBand find_wall_band(const Region& block, const Solids& solids,
                        const std::vector<Point>& misfits, const std::vector<Seat>& seats,
                        std::uint64_t first_seat, const std::string& place,
                        const Exchange& exchange);

}  // namespace sphi::solver
