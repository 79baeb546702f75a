#pragma once

#include <deque>

#include "solver/base/state.hpp"
#include "solver/boundaries/stand_ins.hpp"

namespace sphi::solver {

/// The dummies of all walls, where they are now. Walls with one motion form a body, whose dummies
/// are built once, as if it were alone, and are then carried along.
class Bodies {
 public:
  /// Particles act on each other within `reach`. A wall is filled to `depth`, and reads the fluid
  /// within `sight`. Throws InputError for a wall that cannot work.
  Bodies(const Solids& solids, double reach, double depth, double sight);

  /// Brings all to the poses that the solids have.
  void follow_solids();

  /// Those that fill the walls, and after them those that only one side of a thin wall sees.
  const std::vector<Dummy>& dummies() const { return now_.dummies; }
  const std::vector<Dummy>& first_dummies() const {
    return (solids_.moves() ? first_ : now_).dummies;
  }
  std::size_t first_stand_in() const { return now_.dummies.size() - now_.audiences.size(); }

  /// The surface at t = 0 of each wall that has a name or slides, and of all if any moves.
  std::span<const Patch> first_patches() const { return patches_; }

  bool has_thin_walls() const { return !now_.outlooks.empty(); }
  Outlook outlook(const Point& x) const;
  const Outlook& outlook_of(std::size_t dummy) const { return now_.outlooks[dummy]; }
  const Audience& audience_of(std::size_t dummy) const {
    return now_.audiences[dummy - first_stand_in()];
  }

  /// No particle moves faster than this against any wall.
  double speed_past(const Fields& fluid) const;

 private:
  struct Body {
    std::vector<std::size_t> walls;
    Solids alone;
    std::optional<ThinWalls> thin{};
    double radius = 0;  ///< from the pivot
  };
  struct Placed {
    std::vector<Dummy> dummies;
    std::vector<Outlook> outlooks;    ///< of the dummies, if any wall is thin
    std::vector<Audience> audiences;  ///< of the stand-ins
  };

  void meet_other_bodies(Dummy& dummy) const;

  const Solids& solids_;
  double reach_;
  std::deque<Body> bodies_;
  std::vector<Patch> patches_;
  Placed now_;
  Placed first_;  ///< empty unless a wall moves
};

}  // namespace sphi::solver
