#pragma once

#include <filesystem>
#include <variant>
#include <vector>

#include "solver/base/geometry.hpp"
#include "solver/case/field.hpp"

namespace sphi::solver {

struct Sphere {
  Point center{};
  double radius = 0;
};

/// In 3D, with the centres of its two ends.
struct Cylinder {
  Point from{}, to{};
  double radius = 0;
};

/// In 2D. It does not cross itself.
struct Polygon {
  std::vector<Point> vertices;
};

/// A region as a case file gives it. A Field is where a formula is above zero, and a path the
/// particles of a CSV file.
using Shape = std::variant<Box, Sphere, Cylinder, Polygon, Field, std::filesystem::path>;

}  // namespace sphi::solver
