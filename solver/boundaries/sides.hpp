#pragma once

#include "solver/boundaries/stand_ins.hpp"
#include "solver/space/slots.hpp"

namespace sphi::solver {

/// Keeps the two sides of each thin wall apart, by taking out of the neighbour lists what a centre
/// may not see. Without thin walls it does nothing.
class Sides {
 public:
  /// Particles act on each other within `reach`, and a wall reads the fluid within `sight`. Throws
  /// InputError for a wall that cannot work.
  Sides(const Solids& solids, double reach, double sight);

  /// Those that fill the walls, and after them those that only one side of a thin wall sees.
  const std::vector<Dummy>& dummies() const { return dummies_; }
  std::size_t first_stand_in() const { return dummies_.size() - audiences_.size(); }

  /// Gives the dummies their slots.
  GhostRange add_ghosts(Slots& slots);

  /// After each search, once the slots are loaded: finds the particles' sides, and mends their
  /// lists.
  void separate(Slots& slots);

  /// Takes from a list of the slots' fluid what dummy k may not see from centers[k].
  void hide_fluid(const Slots& slots, std::span<const Point> centers, NeighborList& list) const;

  /// The same where centre k belongs to the dummy dummy_of[k], and the list is of another halo: one
  /// of the positions of the slots' own_slots(), in that order.
  void hide_fluid(const Slots& slots, std::span<const Point> centers,
                  std::span<const std::uint32_t> dummy_of, const Halo& halo,
                  NeighborList& list) const;

  /// What a particle or a probe at some place sees.
  class View {
   public:
    View(const Sides& sides, const Point& x) : sides_(sides), x_(x), outlook_(sides.outlook(x)) {}

    bool sees(std::uint32_t slot) const { return sides_.sees(outlook_, x_, slot); }
    void mend(NeighborList& list, std::size_t center) const;

   private:
    const Sides& sides_;
    Point x_;
    Outlook outlook_;
  };

 private:
  struct Occupant {
    Point x;
    const Outlook* outlook = nullptr;    ///< null if it is on no side
    const Audience* audience = nullptr;  ///< of a stand-in
  };

  Outlook outlook(const Point& x) const { return thin_ ? thin_->outlook(x) : Outlook{}; }
  Occupant occupant(const Slots& slots, std::size_t slot) const;
  bool sees(const Outlook& own, const Point& x, std::uint32_t slot) const;
  static bool sees(const Outlook& own, const Point& x, const Occupant& other);
  Point image_near(const Dummy& dummy, const Point& center) const;

  const Domain& domain_;
  std::vector<Dummy> dummies_;
  std::optional<ThinWalls> thin_;
  std::vector<Outlook> of_dummies_, of_particles_;
  std::vector<Audience> audiences_;  ///< of the stand-ins
  GhostRange ghosts_;
  std::vector<Occupant> occupants_;  ///< of the slots
};

}  // namespace sphi::solver
