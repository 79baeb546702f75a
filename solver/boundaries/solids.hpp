#pragma once

#include <optional>
#include <vector>

#include "solver/boundaries/motion.hpp"
#include "solver/boundaries/wall_surface.hpp"
#include "solver/case/settings.hpp"
#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// A particle that belongs to a wall.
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
  std::size_t carrier = 0;  ///< the wall whose motion the fluid has to follow at `surface`
  bool is_covered = false;  ///< another body lies on its own point of the surface

  double depth() const { return norm(surface - x); }
  Point normal() const { return unit(surface - x); }
};

/// The union of a case's walls. Its tests of points follow their motion; its surface and its
/// dummies are those of t = 0.
class Solids {
 public:
  /// `file_points` and `motion_tables` stand in for the walls' files, where given.
  explicit Solids(const Settings& settings, std::vector<std::vector<Point>> file_points = {},
                  std::vector<Motion::Table> motion_tables = {});

  Motion::Table motion_table(std::size_t wall) const {
    return motions_[wall] ? motions_[wall]->table() : Motion::Table{};
  }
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
    return regions_[wall]->contains(at_start(wall, x)) != walls_[wall].solid_outside;
  }

  /// Whether x is within a margin of the domain, or of where a moving tank has taken the domain.
  bool in_domain(const Point& x, double margin) const;

  bool moves(std::size_t wall) const { return motions_[wall] != nullptr; }
  bool moves() const {
    return std::ranges::any_of(body_, [](std::size_t body) { return body > 0; });
  }
  const Pose& pose(std::size_t wall) const { return poses_[wall]; }
  /// Throws InputError if a motion is not finite, or has jumped since the last call.
  void move_to(double time);
  /// Leaves the walls where they are, with the velocity and the acceleration of another time.
  void take_rates_of(double time);
  bool is_at(double time) const { return time_ == time; }

  /// Where the point that a wall has carried to x was at t = 0.
  Point at_start(std::size_t wall, const Point& x) const {
    return moves(wall) ? poses_[wall].backward(image_near(x, poses_[wall].center())) : x;
  }
  /// The periodic image of x that is nearest to a point.
  Point image_near(Point x, const Point& center) const;

  /// Walls with one motion have one number; those that stand still have 0.
  std::size_t body_of(std::size_t wall) const { return body_[wall]; }
  /// Whether another body lies on a point of a wall's surface, which has the normal n.
  bool other_body_covers(std::size_t wall, const Point& x, const Point& n) const;
  /// The walls of each body.
  std::vector<std::vector<std::size_t>> bodies() const;
  /// The walls of one body, standing still where they start.
  Solids alone(std::span<const std::size_t> walls) const;

  /// The first wall that holds x.
  std::optional<std::size_t> wall_at(const Point& x) const;

  /// Region::crossings() of a wall where it is now.
  std::vector<Point> crossings(std::size_t wall, const Point& x, double reach) const;

  /// The nearest point outside every wall, if there is one within `reach`.
  std::optional<Point> nearest_open_point(const Point& x, double reach) const;

  /// A face that is nearly on its wall's surface, put exactly there.
  Face settled(Face face) const;

  /// The nearest point to `start` that is in front of a few faces, which may be curved.
  std::optional<Point> corner(const Point& start, std::vector<Face> faces) const;

  /// It is found on the first call, which one thread must make alone.
  const WallSurface& surface() const;
  /// Frees its memory.
  void forget_surface() { surface_.reset(); }

  /// The particles that fill the walls to a depth of `reach`. Sides adds those of thin walls.
  /// Throws InputError for a wall that gets none.
  std::vector<Dummy> dummies(double reach) const;

 private:
  struct Escape;

  void escape(const Point& x, Escape& search) const;

  Domain domain_;
  std::vector<Wall> walls_;
  std::vector<std::shared_ptr<const Region>> regions_;
  std::vector<std::shared_ptr<const Motion>> motions_;  ///< null for a wall that stands still
  std::vector<Pose> poses_;
  std::vector<std::size_t> body_;
  std::optional<double> time_;
  mutable std::shared_ptr<const WallSurface> surface_;
};

}  // namespace sphi::solver
