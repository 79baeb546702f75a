#include "validation/enstrophy.hpp"

#include <Eigen/Cholesky>

#include "solver/base/lattice.hpp"
#include "solver/base/monomials.hpp"
#include "validation/flow.hpp"

namespace sphi::validation {
namespace {

/// ω from a weighted least-squares polynomial of degree 4 through scattered velocities.
class VorticityFit {
 public:
  VorticityFit(std::vector<solver::Point> x, std::vector<solver::Point> u, double largest_radius)
      : x_(std::move(x)), u_(std::move(u)) {
    grid_.build(x_, largest_radius);
  }

  double at(const solver::Point& center, double radius) const {
    constexpr auto exponents = solver::monomial_exponents<2, 4>();
    constexpr int terms = exponents.size();
    Eigen::Matrix<double, terms, terms> normal = decltype(normal)::Zero();
    Eigen::Matrix<double, terms, 2> right = decltype(right)::Zero();
    grid_.for_each_candidate(center, [&](std::uint32_t slot) {
      const std::size_t j = grid_.order()[slot];
      const solver::Point xi = 1 / radius * (x_[j] - center);
      const double q = solver::norm(xi);
      if (q >= 1) return;
      const auto powers = [](double v) {
        return std::array{1.0, v, v * v, v * v * v, v * v * v * v};
      };
      Eigen::Matrix<double, terms, 1> m;
      for (int k = 0; k < terms; ++k) {
        m[k] = powers(xi[0])[exponents[k][0]] * powers(xi[1])[exponents[k][1]];
      }
      const decltype(m) weighted = powers(1 - q)[4] * (1 + 4 * q) * m;
      normal.noalias() += weighted * m.transpose();
      right.noalias() += weighted * Eigen::RowVector2d(u_[j][0], u_[j][1]);
    });
    const decltype(right) c = normal.ldlt().solve(right);
    return (c(1, 1) - c(2, 0)) / radius;
  }

 private:
  std::vector<solver::Point> x_, u_;
  solver::CellGrid grid_;
};

}  // namespace

double enstrophy(const solver::Engine& engine, const std::vector<solver::Point>& at_rest) {
  const solver::Domain& domain = engine.settings().domain;
  const double dx = domain.spacing;
  solver::Snapshot now = engine.snapshot();
  now.position.insert(now.position.end(), at_rest.begin(), at_rest.end());
  now.velocity.resize(now.position.size());
  // A fit near the edge is one-sided, and needs more room.
  const double inner_radius = 3.2 * dx;
  const double edge_radius = 5 * dx;
  const VorticityFit vorticity(std::move(now.position), std::move(now.velocity), edge_radius);

  // The midpoint rule is exact to every order but for its ends. Near those, 4 × 4 points to a cell
  // follow a boundary layer.
  const solver::Lattice cells(domain.box, 2, dx);
  const auto mean_square = [&](std::size_t k) {
    const solver::Point x = cells[k];
    if (domain.holds(x, -8 * dx)) return std::pow(vorticity.at(x, inner_radius), 2);
    const solver::Lattice parts({x - 0.5 * cells.step(), x + 0.5 * cells.step()}, 2, dx / 4);
    double sum = 0;
    for (std::size_t n = 0; n < parts.size(); ++n) {
      const double radius = domain.holds(parts[n], -2 * dx) ? inner_radius : edge_radius;
      sum += std::pow(vorticity.at(parts[n], radius), 2);
    }
    return sum / static_cast<double>(parts.size());
  };
  return solver::parallel_sum(cells.size(), mean_square).value() * cells.cell_volume() / 2;
}

}  // namespace sphi::validation
