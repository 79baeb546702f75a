#include "solver/remeshing/strain.hpp"

#include "solver/base/parallel.hpp"
#include "solver/boundaries/point_search.hpp"

namespace sphi::solver {

/// In spacings. It reaches along the diagonals of a cell's faces, which are what shear stretches.
constexpr double bond_reach = 1.6;

Strain::Strain(const Domain& domain, const std::vector<Point>& seats, const Exchange& exchange)
    : domain_(domain),
      exchange_(exchange),
      to_bonded_ranks_(
          Territory(domain, seats, bond_reach * domain.spacing).route(exchange, seats)) {
  std::vector<Point> all = seats;
  const std::vector<Point> foreign = to_bonded_ranks_.carry(seats);
  all.insert(all.end(), foreign.begin(), foreign.end());
  const PointSearch search(domain, all, bond_reach * domain.spacing);
  for (std::uint32_t k = 0; k < seats.size(); ++k) {
    search.for_each_near(seats[k], [&](std::uint32_t other, const Point& offset) {
      // Of a bond's two seats, the lower one in space keeps it.
      if (all[other] > all[k]) bonds_.push_back({k, other, norm(offset)});
    });
  }
}

double Strain::operator()(std::vector<Point> by_seat) const {
  std::ranges::copy(to_bonded_ranks_.carry(by_seat), std::back_inserter(by_seat));
  const Point period = domain_.box.size();
  return exchange_.max(parallel_max(bonds_.size(), [&](std::size_t n) {
    const Bond& bond = bonds_[n];
    Point offset = by_seat[bond.second] - by_seat[bond.first];
    for (int a = 0; a < domain_.dim; ++a) {
      if (domain_.periodic[a] && std::abs(offset[a]) > period[a] / 2) {
        offset[a] = std::remainder(offset[a], period[a]);
      }
    }
    return std::abs(norm(offset) / bond.rest_length - 1);
  }));
}

}  // namespace sphi::solver
