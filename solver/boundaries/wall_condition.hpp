#pragma once

#include "solver/base/discretization.hpp"
#include "solver/boundaries/wall_fits.hpp"

namespace sphi::solver {

/// A wall's conditions at one dummy and one time. The dummy takes the fluid's value at its mirror
/// point, reflected or not, plus a change that this class finds. docs/walls.md has the equations.
class WallCondition {
 public:
  /// What the case prescribes at the dummy's surface point.
  struct Given {
    bool slip;
    Point velocity;  ///< of the wall
    Point force;     ///< on unit mass of the fluid
  };

  WallCondition() = default;
  WallCondition(const Discretization& setup, const Dummy& dummy, const Given& given,
                const FlowValues& mirror, const Extension& P);

  /// The dummy's values, if the fluid or its filtered fields have these at the mirror point.
  FlowValues reflect(const Discretization& setup, const Dummy& dummy, const FlowValues& mirror,
                     bool with_friction) const;

 private:
  bool slip_ = true;
  bool lets_go_ = false;  ///< of fluid that is leaving
  // The changes
  Point frictionless_u_{}, viscous_u_{};
  double rho_ = 0;  ///< beside the change that p brings
  double p_ = 0;
  double least_p_ = -Box::far;
};

}  // namespace sphi::solver
