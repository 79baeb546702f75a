#include "solver/shapes/box_tree.hpp"

#include <numeric>
#include <unsupported/Eigen/BVH>

namespace sphi::solver {
namespace {

Eigen::AlignedBox3d to_aligned_box(const Box& box) {
  return {Eigen::Vector3d(box.min.data()), Eigen::Vector3d(box.max.data())};
}

// Eigen fixes the names of the members of these two.
struct NearestQuery {
  using Scalar = double;
  Eigen::Vector3d x;
  double reach;
  const std::function<double(std::size_t)>& distance;
  std::optional<BoxTree::Found> found;

  double minimumOnVolume(const Eigen::AlignedBox3d& box) const {
    const double gap = box.exteriorDistance(x);
    return gap > reach ? Box::far : gap;
  }
  double minimumOnObject(int item) {
    const double d = distance(item);
    if (d > reach) return Box::far;
    if (!found || d < found->distance) found = {static_cast<std::size_t>(item), d};
    return d;
  }
};

struct OverlapQuery {
  Eigen::AlignedBox3d box;
  const std::vector<Eigen::AlignedBox3d>& boxes;
  const std::function<void(std::size_t)>& visit;

  bool intersectVolume(const Eigen::AlignedBox3d& other) const { return box.intersects(other); }
  bool intersectObject(int item) const {
    if (box.intersects(boxes[item])) visit(item);
    return false;  // go on
  }
};

}  // namespace

struct BoxTree::Tree {
  std::vector<Eigen::AlignedBox3d> boxes;
  Eigen::KdBVH<double, 3, int> hierarchy;
};

BoxTree::BoxTree(const std::vector<Box>& boxes) {
  auto tree = std::make_shared<Tree>();
  std::ranges::transform(boxes, std::back_inserter(tree->boxes), to_aligned_box);
  std::vector<int> items(boxes.size());
  std::iota(items.begin(), items.end(), 0);
  tree->hierarchy.init(items.begin(), items.end(), tree->boxes.begin(), tree->boxes.end());
  tree_ = std::move(tree);
}

std::optional<BoxTree::Found> BoxTree::nearest(
    const Point& x, double reach, const std::function<double(std::size_t)>& distance) const {
  NearestQuery query{Eigen::Vector3d(x.data()), reach, distance, {}};
  Eigen::BVMinimize(tree_->hierarchy, query);
  return query.found;
}

void BoxTree::for_each_in(const Box& box, const std::function<void(std::size_t)>& visit) const {
  OverlapQuery query{to_aligned_box(box), tree_->boxes, visit};
  Eigen::BVIntersect(tree_->hierarchy, query);
}

}  // namespace sphi::solver
