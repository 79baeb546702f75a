#include "solver/pairs/ideal_fit.hpp"

#include <Eigen/Cholesky>
#include <boost/math/quadrature/gauss.hpp>

#include "solver/base/lattice.hpp"
#include "solver/base/monomials.hpp"

namespace sphi::solver {

namespace {

Eigen::VectorXd monomials_at(const Point& xi, int dim, int degree) {
  Eigen::VectorXd monomials(monomial_count(dim, degree));
  for_each_monomial(dim, degree, [&](const Exponents& e) {
    monomials[monomial_index(dim, e)] =
        std::pow(xi[0], e[0]) * std::pow(xi[1], e[1]) * std::pow(xi[2], e[2]);
  });
  return monomials;
}

/// The lattice of this step in the cube of this half side.
Lattice centered_lattice(int dim, double half_side, double step) {
  Box box{{}, {}};
  for (int a = 0; a < dim; ++a) box.min[a] = -(box.max[a] = half_side);
  return {box, dim, step};
}

std::vector<double> relative_pivots(const Eigen::MatrixXd& normal) {
  const Eigen::VectorXd pivots = normal.llt().matrixLLT().diagonal().cwiseAbs2() / normal(0, 0);
  return {pivots.begin(), pivots.end()};
}

double wendland_c2(const Point& xi) {
  return std::pow(std::max(1 - norm(xi), 0.0), 4) * (1 + 4 * norm(xi));
}

}  // namespace

std::vector<double> monomial_moments(const Profile& K, double h, int dim, int degree) {
  const auto radial = [&](int power) {
    constexpr int rings = 240;  // so that the knots of a spline fall between two
    const auto integrand = [&](double r) { return K(r) * std::pow(r / h, dim - 1 + power); };
    double sum = 0;
    for (int k = 0; k < rings; ++k) {
      sum += boost::math::quadrature::gauss<double, 7>::integrate(integrand, K.radius * k / rings,
                                                                  K.radius * (k + 1) / rings);
    }
    return sum;
  };
  std::vector<double> moments(monomial_count(dim, degree));
  for_each_monomial(dim, degree, [&](const Exponents& e) {
    if (std::ranges::any_of(e, [](int power) { return power % 2 != 0; })) return;
    // The mean over the unit sphere is Π (e_a − 1)!! / (d (d + 2) … (d + |e| − 2)).
    double mean = 1;
    int total = 0;
    for (const int power : e) {
      for (int odd = 1; odd < power; odd += 2, total += 2)
        mean *= static_cast<double>(odd) / (dim + total);
    }
    moments[monomial_index(dim, e)] = mean * radial(total) / radial(0);
  });
  return moments;
}

std::vector<double> wendland_pivots(int dim, int degree) {
  const int terms = monomial_count(dim, degree);
  const Lattice lattice = centered_lattice(dim, 1, 1.0 / 8);
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(terms, terms);
  for (std::size_t k = 0; k < lattice.size(); ++k) {
    const Eigen::VectorXd monomials = monomials_at(lattice[k], dim, degree);
    normal.noalias() += wendland_c2(lattice[k]) * monomials * monomials.transpose();
  }
  return relative_pivots(normal);
}

IdealFit IdealFit::of(const FilterPair& filters, int dim, int degree) {
  const int terms = monomial_count(dim, degree);
  const double support = filters.radius / filters.h;
  const Lattice lattice = centered_lattice(dim, support, support / 8);
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(terms, terms);
  Eigen::VectorXd next_term = Eigen::VectorXd::Zero(terms);  // the right side for r^(degree + 2)
  for (std::size_t k = 0; k < lattice.size(); ++k) {
    const Point xi = lattice[k];
    const Eigen::VectorXd monomials = monomials_at(xi, dim, degree);
    const double weight = std::abs(filters.w(norm(xi) * filters.h));
    normal.noalias() += weight * monomials * monomials.transpose();
    next_term += weight * std::pow(norm(xi), degree + 2) * monomials;
  }
  const Eigen::VectorXd c = normal.llt().solve(next_term);
  return {relative_pivots(normal), -2 * dim * c[monomial_index(dim, {2, 0, 0})] / c[0]};
}

IdealWallFit IdealWallFit::of(int dim, int degree, double spacing) {
  const int terms = monomial_count(dim, degree);
  const Lattice lattice = centered_lattice(dim, 1, spacing);
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(terms, terms);
  Eigen::MatrixXd along = Eigen::MatrixXd::Zero(degree + 1, degree + 1);  // in ξ_0 alone
  for (std::size_t k = 0; k < lattice.size(); ++k) {
    const Point xi = lattice[k];
    if (xi[0] < 0 || norm(xi) >= 1) continue;
    const double weight = wendland_c2(xi);
    const Eigen::VectorXd monomials = monomials_at(xi, dim, degree);
    const Eigen::VectorXd powers = monomials_at({xi[0], 0, 0}, 1, degree);
    normal.noalias() += weight * monomials * monomials.transpose();
    along.noalias() += weight * powers * powers.transpose();
  }
  const Eigen::VectorXd first = Eigen::VectorXd::Unit(degree + 1, 0);
  const Eigen::VectorXd c = along.llt().solve(first);
  const Eigen::VectorXd pin = c / c[0];
  return {relative_pivots(normal), {pin.begin(), pin.end()}, 1 / (c[0] * along(0, 0))};
}

}  // namespace sphi::solver
