#include "solver/space/territory.hpp"

namespace sphi::solver {

// The thousandth is for the search, which rounds to single precision.
Territory::Territory(const Domain& domain, std::span<const Point> points, double reach)
    : domain_(domain), reach_(1.001 * reach), box_(bounds_of(points).widened(reach_, domain.dim)) {}

void Territory::include(const Point& x, double more) {
  const Point near = nearest_image(x);
  box_.merge(Box{near, near}.widened(reach_ + more, domain_.dim));
}

Point Territory::nearest_image(Point x) const {
  for (int a = 0; a < domain_.dim && !box_.empty(); ++a) {
    const double period = domain_.box.size()[a];
    const double offset = x[a] - (box_.min[a] + box_.max[a]) / 2;
    if (domain_.periodic[a] && std::abs(offset) > period / 2)
      x[a] -= period * std::round(offset / period);
  }
  return x;
}

bool Territory::meets(const Box& first, const Box& second) const {
  for (int a = 0; a < domain_.dim; ++a) {
    // They overlap if the second is shifted by anything from `least` to `most`.
    const double least = first.min[a] - second.max[a];
    const double most = first.max[a] - second.min[a];
    if (least <= 0 && most >= 0) continue;
    const double period = domain_.box.size()[a];
    if (!domain_.periodic[a] || !(std::ceil(least / period) * period <= most)) return false;
  }
  return true;
}

Route Territory::route(const Exchange& exchange, std::span<const Point> points,
                       bool to_self) const {
  const std::vector<Box> territories = exchange.gather(std::vector{box_});
  const Box own = bounds_of(points);
  std::vector<std::vector<std::uint32_t>> by_rank(territories.size());
  parallel_ranges(territories.size(), 1, [&](std::size_t rank, std::size_t /*end*/) {
    if (static_cast<int>(rank) == exchange.rank() && !to_self) return;
    if (own.empty() || territories[rank].empty() || !meets(territories[rank], own)) return;
    for (std::uint32_t k = 0; k < points.size(); ++k) {
      if (meets(territories[rank], {points[k], points[k]})) by_rank[rank].push_back(k);
    }
  });
  return {exchange, by_rank};
}

std::vector<Point> with_foreign_points(const Domain& domain, std::vector<Point> points,
                                       double reach, const Exchange& exchange) {
  if (!exchange.is_shared()) return points;
  const std::vector<Point> foreign =
      Territory(domain, points, reach).route(exchange, points).carry(points);
  points.insert(points.end(), foreign.begin(), foreign.end());
  return points;
}

}  // namespace sphi::solver
