#include "spectral/nonuniform_fft.hpp"

#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <numbers>

namespace sphi::spectral {
namespace {

constexpr int window_radius = 7;  // R, in cells
constexpr int window_cells = 2 * window_radius;
constexpr double window_shape = 1.5 * std::numbers::pi;  // b

/// sinh(b s)/(π s) with s = √(R² − d²). Its transform is I₀(R √(b² − k²)).
double kaiser_bessel(double d) {
  const double s = std::sqrt(std::max(window_radius * window_radius - d * d, 1e-30));
  return std::sinh(window_shape * s) / (std::numbers::pi * s);
}

/// The first size from `least` on with no prime factor above 5, for which FFTW is fastest.
int smooth_size(int least) {
  for (int size = least;; ++size) {
    int rest = size;
    for (const int factor : {2, 3, 5}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return size;
  }
}

Mode oversampled_shape(int dim, const Mode& limit) {
  Mode shape{1, 1, 1};
  for (int a = 0; a < dim; ++a) shape[a] = smooth_size(std::max(4 * limit[a] + 2, window_cells));
  return shape;
}

}  // namespace

NonuniformFft::NonuniformFft(const PeriodicBox& box, const Mode& limit,
                             std::span<const Vector> points)
    : box_(box), points_(points), grid_(oversampled_shape(box.dim, limit)) {
  for (int a = 0; a < box.dim; ++a) {
    for (int m = 0; m <= limit[a]; ++m) {
      const double k = 2 * std::numbers::pi * m / grid_.shape()[a];
      window_hat_[a].push_back(boost::math::cyl_bessel_i(
          0, window_radius * std::sqrt(window_shape * window_shape - k * k)));
    }
  }
}

double NonuniformFft::window_transform(const Mode& m) const {
  double product = 1;
  for (int a = 0; a < box_.dim; ++a) product *= window_hat_[a][std::abs(m[a])];
  return product;
}

/// Calls visit(grid value, weight) for each node in the window around x.
template <class Visit>
void NonuniformFft::visit_window(const Vector& x, const Visit& visit) {
  std::array<std::array<int, window_cells>, 3> node{};
  std::array<std::array<double, window_cells>, 3> weight{{{1}, {1}, {1}}};
  Mode count{1, 1, 1};
  for (int a = 0; a < box_.dim; ++a) {
    const int n = grid_.shape()[a];
    const double periods = (x[a] - box_.origin[a]) / box_.size[a];
    const double cells = n * (periods - std::floor(periods));
    const int first = static_cast<int>(cells) - window_radius + 1;
    count[a] = window_cells;
    for (int c = 0; c < window_cells; ++c) {
      node[a][c] = (first + c + n) % n;
      weight[a][c] = kaiser_bessel(cells - (first + c));
    }
  }
  for (int i = 0; i < count[0]; ++i) {
    for (int j = 0; j < count[1]; ++j) {
      Complex* row = &grid_[{node[0][i], node[1][j], 0}];
      const double row_weight = weight[0][i] * weight[1][j];
      for (int k = 0; k < count[2]; ++k) visit(row[node[2][k]], row_weight * weight[2][k]);
    }
  }
}

std::vector<Complex> NonuniformFft::to_modes(std::span<const Complex> f,
                                             std::span<const Mode> modes) {
  grid_.clear();
  for (std::size_t j = 0; j < f.size(); ++j) {
    visit_window(points_[j], [f_j = f[j]](Complex& node, double weight) { node += weight * f_j; });
  }
  grid_.to_modes();
  std::vector<Complex> f_hat;
  f_hat.reserve(modes.size());
  for (const Mode& m : modes) f_hat.push_back(grid_[m] / window_transform(m));
  return f_hat;
}

std::vector<Complex> NonuniformFft::to_points(std::span<const Complex> f_hat,
                                              std::span<const Mode> modes) {
  grid_.clear();
  for (std::size_t k = 0; k < modes.size(); ++k) {
    grid_[modes[k]] = f_hat[k] / window_transform(modes[k]);
  }
  grid_.to_points();
  std::vector<Complex> f(points_.size());
  for (std::size_t j = 0; j < points_.size(); ++j) {
    visit_window(points_[j], [&](const Complex& node, double weight) { f[j] += weight * node; });
  }
  return f;
}

}  // namespace sphi::spectral
