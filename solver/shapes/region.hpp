#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/base/lattice.hpp"
#include "solver/case/shape.hpp"

namespace sphi::solver {

/// Facets whose normals are more than 35° apart meet in a sharp edge. This is the cosine.
inline constexpr double sharp_edge_cosine = 0.82;

/// A piece of a shape's surface.
struct SurfaceSample {
  Point x;
  Point normal;        ///< of unit length, out of the shape
  Tensor curvature{};  ///< ∇n: (I − n ⊗ n)/R on a sphere. A sharp edge adds nothing to it
  double area = 0;     ///< a length in 2D, and 1 in 1D
};

/// The point of one face that is nearest to some point.
struct Foot {
  Point x;
  Point normal;  ///< out of the shape; on an edge, between those of the faces that meet there
};

struct NearestPoint {
  Point x;
  Point normal;     ///< the gradient of the distance
  double distance;  ///< negative inside the shape
};

/// The geometry of a Shape in a domain. Each kind of shape has a file, and region.cpp lists them.
/// Points may lie in any period, and what is found near a point lies in the same one.
class Region {
 public:
  explicit Region(const Domain& domain);
  virtual ~Region() = default;

  virtual bool contains(const Point& x) const = 0;

  /// One for each face that may be the nearest to x. Those beyond `reach` may be left out.
  virtual std::vector<Foot> feet(const Point& x, double reach) const = 0;

  /// The nearest point of the surface, if there is one within `reach`.
  std::optional<NearestPoint> nearest(const Point& x, double reach = Box::far) const;

  /// Points just across the surface from x, which is on either side: one for each foot.
  virtual std::vector<Point> crossings(const Point& x, double reach) const;

  /// The surface within `window` and one period, in even pieces about Δx across, of which none
  /// straddles a sharp edge. A box gives none, since its lattice fits it.
  virtual std::vector<SurfaceSample> surface(const Box& /*window*/) const { return {}; }

  /// The particles of a file; empty for other shapes.
  virtual std::span<const Point> points() const { return {}; }

  /// What make_region() needs in place of the shape's file.
  virtual std::span<const Point> file_points() const { return points(); }

  /// The lattice that fits the shape best, over the part of `window` that the shape may hold, or
  /// with `outside` over all of it. It follows a shape across a periodic edge.
  Lattice lattice(Box window, bool outside = false) const;

  /// The lattice of a block.
  virtual Lattice fluid_lattice() const { return lattice(domain_.box); }

  /// A box around the shape, or else `window`.
  virtual Box bounds(const Box& window) const { return window; }
  /// The box that the shape's lattice fills exactly.
  virtual Box fitted_box(const Box& /*window*/) const { return domain_.box; }

  const Domain& domain() const { return domain_; }
  /// How far beyond a surface a crossing lies: 1e-9 Δx, or more where coordinates are coarser.
  double overshoot() const { return overshoot_; }

 protected:
  /// Whether x lies in the window, its upper sides left out.
  bool is_within(const Box& window, const Point& x) const;

 private:
  Domain domain_;
  double overshoot_;
};

/// Reads the shape's file, if it has one and its `file_points` are not given. Throws InputError.
std::shared_ptr<const Region> make_region(const Shape& shape, const Domain& domain,
                                          std::vector<Point> file_points = {});

}  // namespace sphi::solver
