#pragma once

#include "solver/base/geometry.hpp"

namespace sphi::solver {

struct Wrench {
  Point force{}, torque{};

  void add(const Point& arm, const Point& part) {
    force = force + part;
    torque = torque + cross(arm, part);
  }
};

/// What the fluid exerts on a wall. The torques are about its pivot, where that is now.
struct Load {
  Wrench pressure, viscous;
};

}  // namespace sphi::solver
