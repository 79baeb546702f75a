#pragma once

#include "solver/boundaries/solids.hpp"

namespace sphi::solver {

/// A face of a thin wall, as a point in front of it has it.
struct Side {
  Point to_face;
  Point normal;

  /// Whether the two faces stand back to back. The other's point is `apart` from this one's.
  bool opposes(const Side& other, const Point& apart) const {
    return dot(normal, other.normal) < -0.2 &&
           dot(normal - other.normal, apart + other.to_face - to_face) < 0;
  }
};

/// The thin faces that a point is in front of, the furthest first.
using Outlook = std::vector<Side>;

/// The first of the other point's sides that is opposed to one of `own`; their count if none is.
inline std::size_t first_opposed(const Outlook& own, const Outlook& other, const Point& apart) {
  for (std::size_t m = 0; m < other.size(); ++m) {
    for (const Side& side : own) {
      if (side.opposes(other[m], apart)) return m;
    }
  }
  return other.size();
}

/// The parts of the walls through which the fluid on one side would reach the other.
class ThinWalls {
 public:
  /// Particles act on each other within `reach`, and a wall reads the fluid within `sight`. Throws
  /// InputError for a wall that is too thin to hold.
  ThinWalls(const Solids& solids, double reach, double sight);

  bool empty() const { return faces_.empty(); }

  /// How far the nearest thin face is, if it is within sight.
  double distance(const Point& x) const { return search_.distance(x); }

  Outlook outlook(const Point& x) const;

  /// A dummy is on the sides that its point of the surface is on.
  Outlook outlook(const Dummy& dummy) const;

 private:
  struct ThinFace : Face {
    double thickness = 0;
    std::vector<Point> free_ways{};  ///< along the face, to a near edge that fluid can flow round
    bool at_bend = false;            ///< another thin face nearby points another way
  };

  std::vector<ThinFace> find_faces(double reach, double sight) const;
  std::optional<double> thickness_under(const Face& face, double most) const;
  std::vector<Point> free_ways(const ThinFace& face) const;
  void require_thickness(const ThinFace& face) const;
  std::optional<Side> side_of(const ThinFace& face, const Point& x, const Point& to_face,
                              bool nearest) const;
  bool is_solid(const Point& x) const;

  const Solids& solids_;
  double dx_;
  std::vector<ThinFace> faces_;
  PointSearch search_;
};

}  // namespace sphi::solver
