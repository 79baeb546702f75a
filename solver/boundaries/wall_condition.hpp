#pragma once

#include "solver/base/discretization.hpp"
#include "solver/boundaries/gauges.hpp"
#include "solver/boundaries/wall_fits.hpp"

namespace sphi::solver {

/// A wall's conditions at one dummy and one time. The dummy takes the fluid's value at its mirror
/// point, reflected or not, plus a change that this class finds. It does so in the frame that moves
/// with the wall. docs/wall-conditions.md has the equations.
class WallCondition {
 public:
  /// What the case prescribes at the dummy's surface point.
  struct Given {
    bool slip;
    Point velocity;           ///< with which the surface slides
    Point force;              ///< on unit mass of the fluid, less the wall's acceleration
    Point carried{}, spin{};  ///< the velocity and the Ω of the wall's motion
  };

  WallCondition() = default;
  /// `shortfall` is that of Mirrors. The pressure is carried along it as in a fluid at rest.
  WallCondition(const Discretization& setup, const Dummy& dummy, const Given& given,
                FlowValues mirror, const Point& shortfall, const std::optional<Extension>& P);

  /// The dummy's values, if the fluid or its filtered fields have these at the mirror point.
  FlowValues reflect(const Discretization& setup, const Dummy& dummy, FlowValues mirror,
                     bool with_friction) const;

  /// The stress on the wall, for the arguments of the constructor.
  Traction traction(const Discretization& setup, const Dummy& dummy, const Given& given,
                    FlowValues mirror, Extension P) const;

 private:
  /// What the momentum equation on the wall needs of the fluid there.
  struct AtWall {
    Point u;
    double rho;
    double curl_curl = 0;  ///< μ n·∇×∇×u
  };

  void enter_frame(FlowValues& mirror) const;
  void enter_frame(const Dummy& dummy, const Given& given, Extension& P) const;
  double extend(const Discretization& setup, const Dummy& dummy, const Given& given,
                const Point& turn, Extension P, AtWall& at_wall);

  Point frame_at_mirror_{}, frame_at_dummy_{};  ///< the velocity of the wall's frame
  double G_ = 0;                                ///< ∂p/∂n
  double carry_ = 0;                            ///< of p/ρ along the shortfall
  bool slip_ = true;
  bool lets_go_ = false;  ///< of fluid that is leaving
  // The changes
  Point frictionless_u_{}, viscous_u_{};
  double rho_ = 0;  ///< beside the change that p brings
  double p_ = 0;
  double least_p_ = -Box::far;
};

}  // namespace sphi::solver
