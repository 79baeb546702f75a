#pragma once

#include <optional>
#include <vector>

#include "solver/boundaries/wall_surface.hpp"
#include "solver/case/settings.hpp"
#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A fixed particle inside a wall.
struct Dummy {
  Point x;
  Point surface;  ///< the nearest point of the wall's surface
  double volume;
  std::size_t wall;  ///< its index in Settings::walls
  /// ∇n at `surface`, for the normal n into the fluid; behind a corner, its part along the edge.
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

  std::span<const Point> file_points(std::size_t wall) const {
    return regions_[wall]->file_points();
  }

  const Domain& domain() const { return domain_; }
  std::span<const Wall> walls() const { return walls_; }
  const Region& region(std::size_t wall) const { return *regions_[wall]; }
  bool is_box(std::size_t wall) const { return std::holds_alternative<Box>(walls_[wall].shape); }

  /// The domain, with a margin along the axes that are not periodic.
  Box window(double margin) const;

  bool holds(std::size_t wall, const Point& x) const {
    return regions_[wall]->contains(x) != walls_[wall].solid_outside;
  }

  /// The first wall that holds x.
  std::optional<std::size_t> wall_at(const Point& x) const;

  /// The nearest point outside every wall, if there is one within `reach`.
  std::optional<Point> nearest_open_point(const Point& x, double reach) const;

  /// A face that is nearly on its wall's surface, put exactly there.
  Face settled(Face face) const;

  /// The nearest point to `start` that is in front of a few faces, which may be curved.
  std::optional<Point> corner(const Point& start, std::vector<Face> faces) const;

  /// It is found on the first call, which one thread must make alone.
  const WallSurface& surface() const;

  /// The particles that fill the walls to a depth of `reach`. Sides adds those of thin walls.
  /// Throws InputError for a wall that gets none.
  std::vector<Dummy> dummies(double reach) const;

 private:
  struct Escape;

  void escape(const Point& x, Escape& search) const;

  Domain domain_;
  std::vector<Wall> walls_;
  std::vector<std::shared_ptr<const Region>> regions_;
  mutable std::shared_ptr<const WallSurface> surface_;
};

}  // namespace sphi::solver
