#include "solver/remeshing/strain.hpp"

#include "solver/base/parallel.hpp"
#include "solver/boundaries/point_search.hpp"

namespace sphi::solver {

Strain::Strain(const Domain& domain, const std::vector<Point>& seats) : domain_(domain) {
  // This reaches along the diagonals of a cell's faces, which are what shear stretches.
  const PointSearch search(domain, seats, 1.6 * domain.spacing);
  for (std::uint32_t k = 0; k < seats.size(); ++k) {
    search.for_each_near(seats[k], [&](std::uint32_t other, const Point& offset) {
      if (other > k) bonds_.push_back({k, other, norm(offset)});
    });
  }
}

double Strain::operator()(const Fields& by_seat) const {
  const Point period = domain_.box.size();
  return parallel_max(bonds_.size(), [&](std::size_t n) {
    const Bond& bond = bonds_[n];
    Point offset = by_seat.x(bond.second) - by_seat.x(bond.first);
    for (int a = 0; a < domain_.dim; ++a) {
      if (domain_.periodic[a] && std::abs(offset[a]) > period[a] / 2) {
        offset[a] = std::remainder(offset[a], period[a]);
      }
    }
    return std::abs(norm(offset) / bond.rest_length - 1);
  });
}

}  // namespace sphi::solver
