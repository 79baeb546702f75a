#pragma once

#include "solver/boundaries/thin_walls.hpp"

namespace sphi::solver {

/// Who sees a stand-in.
struct Audience {
  /// The sides of what is really there. The audience is opposed to the last and to no other.
  Outlook hidden;
  /// At a sharp bend those lie on both sides of the other leg, and a pair of stand-ins divides
  /// them: one is for those who are opposed to these sides, and one for the rest.
  Outlook divide{};
  bool beyond_divide = false;

  /// Whether it includes one who has these sides, and from whom the stand-in is `apart`.
  bool includes(const Outlook& own, const Point& apart) const {
    return first_opposed(own, hidden, apart) + 1 == hidden.size() &&
           (first_opposed(own, divide, apart) < divide.size()) == beyond_divide;
  }
};

/// A dummy that one side of a thin wall sees in place of what is really there.
struct StandIn {
  Dummy dummy;
  Audience audience;
};

/// Those for all that a thin wall hides within `reach`: for the far `dummies`, and for the open
/// space beyond them. So each side sees the wall as a thick one, and every place filled once.
std::vector<StandIn> find_stand_ins(const Solids& solids, const ThinWalls& thin,
                                    std::span<const Dummy> dummies, double reach);

}  // namespace sphi::solver
