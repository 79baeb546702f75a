#pragma once

#include <memory>
#include <vector>

#include "solver/base/lattice.hpp"
#include "solver/case/shape.hpp"

namespace sphi::solver {

/// A piece of a shape's surface.
struct SurfaceSample {
  Point x;
  Point normal;      ///< of unit length, out of the shape
  Tensor curvature;  ///< ∇n: (I − n ⊗ n)/R on a sphere. A sharp edge adds nothing to it
  double area;       ///< a length in 2D, and 1 in 1D
};

/// The geometry of a Shape in a domain. Each kind of shape has a file, and region.cpp lists them.
class Region {
 public:
  explicit Region(const Domain& domain) : domain_(domain) {}
  virtual ~Region() = default;

  virtual bool contains(const Point& x) const = 0;

  /// Points just across the surface from x, which is on either side: one for each face that may be
  /// the nearest. A curved or given surface is sought no further than `reach`.
  virtual std::vector<Point> crossings(const Point& x, double reach) const = 0;

  /// The surface within `window` and one period, in even pieces about Δx across, of which none
  /// straddles a sharp edge. A box gives none, since its lattice fits it.
  virtual std::vector<SurfaceSample> surface(const Box& /*window*/) const { return {}; }

  /// The particles of a file; empty for other shapes.
  virtual std::span<const Point> points() const { return {}; }

  /// The lattice that fits the shape best, over the part of `window` that the shape may hold, or
  /// with `outside` over all of it.
  Lattice lattice(Box window, bool outside = false) const;

  /// The lattice of a block.
  virtual Lattice fluid_lattice() const { return lattice(domain_.box); }

 protected:
  const Domain& domain() const { return domain_; }
  /// How far beyond a surface a crossing lies.
  double overshoot() const { return 1e-9 * domain_.spacing; }

 private:
  /// A box around the shape, or else `window`.
  virtual Box bounds(const Box& window) const { return window; }
  /// The box that the shape's lattice fills exactly.
  virtual Box fitted_box(const Box& /*window*/) const { return domain_.box; }

  Domain domain_;
};

/// Reads the shape's file, if it has one and its `points` are not given. Throws InputError.
std::shared_ptr<const Region> make_region(const Shape& shape, const Domain& domain,
                                          std::vector<Point> points = {});

}  // namespace sphi::solver
