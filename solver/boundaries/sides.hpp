#pragma once

#include "solver/boundaries/bodies.hpp"
#include "solver/space/slots.hpp"

namespace sphi::solver {

/// Keeps the two sides of each thin wall apart, by taking out of the neighbour lists what a centre
/// may not see.
class Sides {
 public:
  /// The bodies must outlive this.
  Sides(const Domain& domain, const Bodies& bodies) : domain_(domain), bodies_(bodies) {}

  const Bodies& bodies() const { return bodies_; }
  const std::vector<Dummy>& dummies() const { return bodies_.dummies(); }

  /// After each search, once the slots are loaded: finds the particles' sides, and mends their
  /// lists.
  void separate(Slots& slots);

  /// Takes from a list of the slots' fluid what wet dummy k may not see from centers[k].
  void hide_fluid(const Slots& slots, std::span<const Point> centers, NeighborList& list) const;

  /// The same where centre k belongs to the dummy dummy_of[k], and the list is of another halo: one
  /// of the positions of the slots `members`, in that order.
  void hide_fluid(std::span<const Point> centers, std::span<const std::uint32_t> dummy_of,
                  std::span<const std::uint32_t> members, const Halo& halo,
                  NeighborList& list) const;

  /// Mends the lists of the ghosts in these slots. A dummy reaches twice as far into a wall as a
  /// particle, so it is also kept from the far side of a wall that is not thin.
  void separate_ghosts(const Slots& slots, std::span<const std::uint32_t> centers,
                       NeighborList& list) const;

  /// What a particle or a probe at some place sees.
  class View {
   public:
    View(const Sides& sides, const Point& x)
        : sides_(sides), x_(x), outlook_(sides.bodies_.outlook(x)) {}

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

  Occupant occupant(const Slots& slots, std::size_t slot) const;
  bool sees(const Outlook& own, const Point& x, std::uint32_t slot) const;
  static bool sees(const Outlook& own, const Point& x, const Occupant& other);
  Point image_near(const Dummy& dummy, const Point& center) const;

  const Domain& domain_;
  const Bodies& bodies_;
  std::vector<Outlook> of_particles_;
  std::vector<Occupant> occupants_;  ///< of the slots
};

}  // namespace sphi::solver
