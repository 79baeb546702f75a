#include "solver/pairs/ideal_fit.hpp"

#include <Eigen/Cholesky>

#include "solver/base/lattice.hpp"
#include "solver/base/monomials.hpp"

namespace sphi::solver {

IdealFit IdealFit::of(const FilterPair& filters, int dim, int degree) {
  const int terms = monomial_count(dim, degree);
  const double support = filters.radius / filters.h;
  Box box{{}, {}};
  for (int a = 0; a < dim; ++a) box.min[a] = -(box.max[a] = support);
  const Lattice lattice(box, dim, support / 8);

  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(terms, terms);
  Eigen::VectorXd next_term = Eigen::VectorXd::Zero(terms);  // the right side for r^(degree + 2)
  Eigen::VectorXd monomials(terms);
  for (std::size_t k = 0; k < lattice.size(); ++k) {
    const Point xi = lattice[k];
    for_each_monomial(dim, degree, [&](const Exponents& e) {
      monomials[monomial_index(dim, e)] =
          std::pow(xi[0], e[0]) * std::pow(xi[1], e[1]) * std::pow(xi[2], e[2]);
    });
    const double weight = std::abs(filters.w(norm(xi) * filters.h));
    normal.noalias() += weight * monomials * monomials.transpose();
    next_term += weight * std::pow(norm(xi), degree + 2) * monomials;
  }
  const Eigen::LLT<Eigen::MatrixXd> cholesky(normal);
  const Eigen::VectorXd pivots = cholesky.matrixLLT().diagonal().cwiseAbs2() / normal(0, 0);
  const Eigen::VectorXd c = cholesky.solve(next_term);
  return {{pivots.begin(), pivots.end()}, -2 * dim * c[monomial_index(dim, {2, 0, 0})] / c[0]};
}

}  // namespace sphi::solver
