#pragma once

#include <filesystem>
#include <map>
#include <memory>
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

/// A file whose positions are scaled and then moved.
struct PlacedFile {
  std::filesystem::path path;
  double scale = 1;
  Point offset{};

  Point placed(const Point& x) const { return scale * x + offset; }
};

/// Text or VTU, with a row for each particle.
struct ParticleFile : PlacedFile {
  using Columns = std::map<std::string, std::vector<double>>;

  std::shared_ptr<const Columns> in_memory{};  ///< in place of the file
};

/// STL, OBJ or PLY, in 3D.
struct MeshFile : PlacedFile {};

/// A region as a case file gives it. A Field is where a formula is above zero.
using Shape = std::variant<Box, Sphere, Cylinder, Polygon, Field, ParticleFile, MeshFile>;

}  // namespace sphi::solver
