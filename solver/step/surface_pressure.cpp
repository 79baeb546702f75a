#include "solver/step/surface_pressure.hpp"

#include <Eigen/Cholesky>

namespace sphi::solver {
namespace {

using Terms = Eigen::Matrix<double, 10, 1>;

Terms quadratic_terms(const Point& offset) {
  const auto [x, y, z] = offset;
  return {1, x, y, z, x * x, y * y, z * z, x * y, x * z, y * z};
}

}  // namespace

double surface_flow_pressure(int dim, std::span<const PressureSample> samples) {
  double fill = 0;
  double kernel_mean = 0;
  for (const PressureSample& sample : samples) {
    fill += sample.weight;
    kernel_mean += sample.weight * sample.p;
  }
  if (!(fill > 0)) return 0;
  const double fluid_mean = kernel_mean / fill;
  kernel_mean /= std::max(fill, 0.98);  // a full support sums to 1 only so nearly

  // The slight penalties settle terms that the samples leave open, the quadratic ones first.
  Eigen::Matrix<double, 10, 10> normal =
      Terms{0, 1e-16, 1e-16, 1e-16, 1e-12, 1e-12, 1e-12, 1e-12, 1e-12, 1e-12}.asDiagonal();
  Terms right = Terms::Zero();
  for (const PressureSample& sample : samples) {
    const Terms terms = quadratic_terms(sample.offset);
    normal.noalias() += std::abs(sample.weight) * terms * terms.transpose();
    right += std::abs(sample.weight) * (sample.p - fluid_mean) * terms;
  }
  const auto factors = normal.ldlt();
  const Terms fit = factors.solve(right);

  // Each residual is that of the fit without its sample, so that few samples do not look smooth.
  double residual = 0;
  double variation = 1e-300;
  for (const PressureSample& sample : samples) {
    const Terms terms = quadratic_terms(sample.offset);
    const double weight = std::abs(sample.weight);
    const double leverage = weight * terms.dot(factors.solve(terms));
    const double deviation = sample.p - fluid_mean;
    residual += weight * std::pow((deviation - fit.dot(terms)) / std::max(1 - leverage, 1e-9), 2);
    variation += weight * deviation * deviation;
  }
  // Noise grows by this factor where the fit extrapolates to the probe.
  residual *= fill * factors.solve(Terms::Unit(0))[0];
  // With k samples to spare, noise passes for a fit within ε with a chance of about ε^k.
  // Only noise above a tenth of the pressure would do harm.
  const double spare = static_cast<double>(samples.size()) - (dim + 1) * (dim + 2) / 2.0;
  if (spare < 1) return kernel_mean;
  const double noise = variation + fill * std::pow(0.1 * fluid_mean, 2);
  const double half_trust = std::min(0.01 * variation, std::pow(1e-8, 1 / spare) * noise);
  const double trust = 1 / (1 + std::pow(residual / half_trust, 2));
  return kernel_mean + trust * (fluid_mean + fit[0] - kernel_mean);
}

}  // namespace sphi::solver
