#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// Zero inside the box.
inline double distance_to(const Box& box, const Point& x) {
  Point gap{};
  for (int a = 0; a < 3; ++a) gap[a] = std::max({box.min[a] - x[a], x[a] - box.max[a], 0.0});
  return norm(gap);
}

inline Box widened(const Box& box, double margin) {
  return {box.min - margin * Point{1, 1, 1}, box.max + margin * Point{1, 1, 1}};
}

/// A spatial search among items, each of which lies in a box. Safe across threads.
class BoxTree {
 public:
  struct Found {
    std::size_t item;
    double distance;
  };

  BoxTree() : BoxTree(std::vector<Box>{}) {}
  explicit BoxTree(const std::vector<Box>& boxes);

  /// The item within `reach` for which distance(item) is least. That must be no less than the
  /// distance from x to the item's box.
  std::optional<Found> nearest(const Point& x, double reach,
                               const std::function<double(std::size_t)>& distance) const;

  /// Calls visit(item) for each item whose box touches this one.
  void for_each_in(const Box& box, const std::function<void(std::size_t)>& visit) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace sphi::solver
