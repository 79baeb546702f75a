#include "filters/determinant.hpp"

#include <Eigen/LU>
#include <boost/multiprecision/eigen.hpp>

namespace sphi::filters {

Rows moment_matrix(const std::vector<Real>& c, std::size_t k) {
  Rows rows(k, std::vector<Real>(k, Real(0)));
  for (std::size_t n = 1; n <= k; ++n) {
    const std::size_t column = k - n;
    if (column > 0) rows[column - 1][column] = 1;
    Real binomial = 1;
    for (std::size_t j = 1; j <= n; ++j) {
      binomial *= (2 * (n - j) + 2) * (2 * (n - j) + 1);
      binomial /= (2 * j - 1) * (2 * j);
      rows[column + j - 1][column] = binomial * c[j];
    }
  }
  return rows;
}

Real determinant(const Rows& rows) {
  if (rows.empty()) return 1;
  const auto size = static_cast<Eigen::Index>(rows.size());
  using Matrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
  Matrix matrix(size, size);
  Eigen::Index column = 0;  // of the transpose, whose elimination fills nothing in
  for (const std::vector<Real>& row : rows) std::ranges::copy(row, matrix.col(column++).data());
  return Eigen::PartialPivLU<Eigen::Ref<Matrix>>(matrix).determinant();
}

std::vector<Real> coefficients_by_determinant(const std::vector<Real>& c) {
  std::vector<Real> M;
  M.reserve(c.size());
  for (std::size_t k = 0; k < c.size(); ++k) {
    M.push_back((k % 2 == 0 ? 1 : -1) * determinant(moment_matrix(c, k)));
  }
  return M;
}

}  // namespace sphi::filters
