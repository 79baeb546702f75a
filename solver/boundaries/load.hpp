#pragma once

#include "solver/base/geometry.hpp"

namespace sphi::solver {

struct Wrench {
  Point force{}, torque{};
};

/// What the fluid exerts on a wall. The torques are about its pivot, where that is now.
struct Load {
  Wrench pressure, viscous;
};

}  // namespace sphi::solver
