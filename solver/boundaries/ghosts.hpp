#pragma once

#include "solver/space/slots.hpp"

namespace sphi::solver {

/// All that a scheme sees of the boundaries: points that fill the support beyond them, and whose
/// values stand for their conditions. This class itself has none.
class Ghosts {
 public:
  virtual ~Ghosts() = default;

  /// Friction serves the viscous term. In the divergence it would let mass in and out at corners
  /// and feed sound, so there every wall counts as a slip wall.
  enum class Condition { frictionless, as_given };

  /// Whether the scheme is to take its divergence apart, without friction.
  virtual bool has_friction() const { return false; }
  /// Whether a particle began the step within the support of a boundary.
  virtual bool is_near(std::size_t /*particle*/) const { return false; }

  /// Fill the ghosts' rows: in the slots, in records of FilteredColumns, and in records of an
  /// isotropic σ.
  virtual void fill_flow(Slots& /*slots*/, Condition /*condition*/) {}
  virtual void fill_filtered(const Slots& /*slots*/, Condition /*condition*/, Records& /*rows*/) {}
  virtual void fill_stress(const Slots& /*slots*/, Records& /*rows*/) {}
};

}  // namespace sphi::solver
