#pragma once

#include <vector>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// A short or straight part of a 2D shape's outline. The shape lies on its left.
struct OutlineLink {
  Point from, to;
  double length;      ///< along the outline
  bool after_corner;  ///< or after no link at all

  Point normal() const { return unit({to[1] - from[1], from[0] - to[0], 0}); }
};

struct OutlineArc {
  std::size_t link;  ///< the one that holds the arc's middle
  Point middle;      ///< on the link's chord
  double length;
};

/// Cuts the part of an outline within `window` into arcs about `spacing` long, which are equal
/// from one corner to the next. The first link follows the last.
std::vector<OutlineArc> equal_arcs(std::vector<OutlineLink> links, const Box& window,
                                   double spacing);

}  // namespace sphi::solver
