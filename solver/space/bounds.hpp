#pragma once

#include <span>

#include "solver/base/geometry.hpp"
#include "solver/base/parallel.hpp"

namespace sphi::solver {

/// The smallest box around these points.
inline Box bounds_of(std::span<const Point> points) {
  return parallel_reduce(
      points.size(), Box{}, [&](Box& box, std::size_t k) { box.include(points[k]); },
      [](Box& box, const Box& part) { box.merge(part); });
}

}  // namespace sphi::solver
