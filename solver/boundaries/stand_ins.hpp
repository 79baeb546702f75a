#pragma once

#include "solver/boundaries/thin_walls.hpp"

namespace sphi::solver {

/// A dummy that one side of a thin wall sees in place of what is really there.
struct StandIn {
  Dummy dummy;
  /// The sides of what is really there. It serves those who are opposed to the last and no other.
  Outlook hidden;
};

/// Those for all that a thin wall hides within `reach`: for the far `dummies`, and for the open
/// space beyond them. So each side sees the wall as a thick one, and every place filled once.
std::vector<StandIn> find_stand_ins(const Solids& solids, const ThinWalls& thin,
                                    std::span<const Dummy> dummies, double reach);

}  // namespace sphi::solver
