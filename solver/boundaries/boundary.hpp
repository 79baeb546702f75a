#pragma once

#include "solver/base/discretization.hpp"
#include "solver/boundaries/ghosts.hpp"
#include "solver/boundaries/load.hpp"
#include "solver/boundaries/sides.hpp"
#include "solver/space/extender.hpp"
#include "solver/space/interpolator.hpp"

namespace sphi::solver {

/// What a boundary is made from. All of it outlives the boundary.
struct BoundarySetting {
  const Settings& settings;
  const Discretization& discretization;
  const Solids& solids;
  Sides& sides;
  const WeighingInterpolator& interpolator;
  Extender& extender;
  Slots& slots;
  State& state;
};

/// One kind of boundary, as a step sees it. boundaries.cpp lists the kinds.
class Boundary : public Ghosts {
 public:
  /// Before each search, if a wall moves.
  virtual void place(Slots& /*slots*/) {}
  /// During a search on several ranks: includes where this rank will read the fluid.
  virtual void watch(const Slots& /*slots*/, Territory& /*territory*/) const {}
  /// After each search.
  virtual void find_fluid(const Slots& /*slots*/) {}
  /// Once the slots hold a step's first stage.
  virtual void begin_step(const Slots& /*slots*/) {}
  /// Once the slots hold any stage: takes from the fluid what the ghosts' values will need.
  virtual void read_fluid(const Slots& /*slots*/, double /*time*/) {}
  /// Once it has read the fluid: adds to the load of each wall.
  virtual void add_loads(std::span<Load> /*loads*/) const {}
  /// Once it has read the fluid: the room that it makes for it in unit time, on all ranks. Not for
  /// a flow with a free surface or a given pressure.
  virtual double sweep() const { return 0; }
  /// May move, remove or add particles.
  virtual void end_step(State& /*state*/) {}
};

}  // namespace sphi::solver
