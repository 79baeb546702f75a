#include <algorithm>

#include <fmt/format.h>

#include <sphi/filters/moments.hpp>
#include <sphi/filters/operators.hpp>

#include "filters/kernel.hpp"

namespace sphi::filters {
namespace {

/// a_k = Θ_k moment_k/(2k)!, rounded once: the factors alone would overflow a double.
DifferentialOperator from_moments(std::vector<std::string> Moments::*moment,
                                  std::string_view kernel, int dim, int terms,
                                  std::optional<double> radius) {
  constexpr int digits = 25;
  require_range("terms", terms, 1, 500);
  const Moments moments = compute_moments(kernel, dim, 0, terms, digits, {.support = radius});
  const WorkingPrecision precision(digits);
  DifferentialOperator result;
  Real factorial = 1;
  for (std::size_t k = 0; k < moments.Theta.size(); ++k) {
    const Real a = Real(moments.Theta[k]) * Real((moments.*moment)[k]) / factorial;
    result.a.push_back(a.convert_to<double>());
    factorial *= (2 * k + 1) * (2 * k + 2);
  }
  return result;
}

}  // namespace

double DifferentialOperator::apply(std::span<const double> laplacians, double h) const {
  if (laplacians.size() > a.size()) {
    throw InputError(fmt::format("an operator of {} terms cannot act on {} powers of the Laplacian",
                                 a.size(), laplacians.size()));
  }
  double sum = 0;
  for (std::size_t k = laplacians.size(); k-- > 0;) sum = a[k] * laplacians[k] + h * h * sum;
  return sum;
}

double DifferentialOperator::symbol(double kh) const {
  double sum = 0;
  for (std::size_t j = a.size(); j-- > 0;) sum = a[j] - kh * kh * sum;
  return sum;
}

DifferentialOperator operator*(const DifferentialOperator& A, const DifferentialOperator& B) {
  DifferentialOperator product{std::vector<double>(std::min(A.a.size(), B.a.size()))};
  for (std::size_t k = 0; k < product.a.size(); ++k) {
    for (std::size_t j = 0; j <= k; ++j) product.a[k] += A.a[j] * B.a[k - j];
  }
  return product;
}

DifferentialOperator convolution_operator(std::string_view kernel, int dim, int terms,
                                          std::optional<double> support) {
  return from_moments(&Moments::J, kernel, dim, terms, support);
}

DifferentialOperator deconvolution_operator(std::string_view kernel, int dim, int terms,
                                            std::optional<double> support) {
  return from_moments(&Moments::L, kernel, dim, terms, support);
}

}  // namespace sphi::filters
