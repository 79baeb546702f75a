#pragma once

#include <optional>
#include <vector>

#include "solver/case/settings.hpp"
#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A fixed particle inside a wall.
struct Dummy {
  Point x;
  Point surface;  ///< the nearest point of the wall's surface
  double volume;
  std::size_t wall;  ///< its index in Settings::walls
  /// ∇n at `surface`, for the normal n into the fluid; zero on a flat face and at a corner.
  Tensor curvature{};
  /// Takes from a velocity the part that free slip reverses: n ⊗ n, or behind a corner the
  /// projection on the normals of the faces that meet there.
  Tensor normal_part{};

  double depth() const { return norm(surface - x); }
  Point normal() const { return unit(surface - x); }
};

/// The union of a case's walls.
class Solids {
 public:
  /// `file_points` stand in for the walls' files, where given.
  explicit Solids(const Settings& settings, std::vector<std::vector<Point>> file_points = {});

  std::span<const Point> file_points(std::size_t wall) const { return regions_[wall]->points(); }

  /// The first wall that holds x.
  std::optional<std::size_t> wall_at(const Point& x) const;

  /// The nearest point outside every wall, if there is one within `reach`.
  std::optional<Point> nearest_open_point(const Point& x, double reach) const;

  /// The layers of particles that fill the walls to a depth of `reach`. Throws InputError for a
  /// wall that gets none.
  std::vector<Dummy> dummies(double reach) const;

 private:
  void escape(const Point& start, const Point& x, int hops, double& distance,
              std::optional<Point>& nearest) const;

  Domain domain_;
  std::vector<Wall> walls_;
  std::vector<std::shared_ptr<const Region>> regions_;
};

}  // namespace sphi::solver
