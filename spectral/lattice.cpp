#include "spectral/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include <fmt/format.h>

#include <sphi/error.hpp>

#include "filters/table/interpolate.hpp"

namespace sphi::spectral {
namespace {

/// How many of m = |n|² = 0, 1, 2, … lie inside the support.
std::size_t shell_count(const FilterTable& table, double h_ratio) {
  const double radius = table.support * h_ratio;
  if (radius > 500) {
    throw InputError(fmt::format("a support of {} spacings is too wide to sum over", radius));
  }
  return std::max<std::size_t>(1, static_cast<std::size_t>(std::ceil(radius * radius - 1e-9)));
}

/// The number of lattice points n with |n|² = m, for each m below `shells`.
std::vector<int> shell_sizes(int dim, std::size_t shells) {
  std::vector<int> sizes(shells);
  sizes.at(0) = 1;
  for (int axis = 0; axis < dim; ++axis) {
    for (std::size_t m = shells; m-- > 0;) {
      for (std::size_t n = 1; n * n <= m; ++n) sizes[m] += 2 * sizes[m - n * n];
    }
  }
  return sizes;
}

double error_over_shells(const FilterTable& table, double h_ratio, const std::vector<int>& sizes) {
  long double sum = 0;
  const std::size_t shells = shell_count(table, h_ratio);
  for (std::size_t m = 1; m < shells; ++m) {
    if (sizes[m] == 0) continue;
    const double q = std::sqrt(m) / h_ratio;
    sum -= sizes[m] * q * filters::interpolate(table.q, table.dphi_dq, q);
  }
  return static_cast<double>(sum / (table.dim * std::pow(h_ratio, table.dim)) - 1);
}

/// V w and V ∂φ/∂x, summed over each plane on which the first `axes` indices add up to s ≥ 0.
struct PlaneSums {
  std::vector<double> w, gradient;

  PlaneSums(const FilterTable& table, double h_ratio, int axes) {
    const auto shells = static_cast<int>(shell_count(table, h_ratio));
    const double V = std::pow(h_ratio, -table.dim);
    std::vector<double> shell_w(shells);
    std::vector<double> shell_slope(shells);
    for (int m = 1; m < shells; ++m) {
      const double q = std::sqrt(m) / h_ratio;
      shell_w[m] = V * filters::interpolate(table.q, table.w, q);
      shell_slope[m] = -V * filters::interpolate(table.q, table.dphi_dq, q) / std::sqrt(m);
    }
    const auto reach = static_cast<int>(std::sqrt(shells));
    const int reach_y = table.dim > 1 ? reach : 0;
    const int reach_z = table.dim > 2 ? reach : 0;
    w.resize(axes * reach + 1);
    gradient.resize(w.size());
    for (int x = -reach; x <= reach; ++x) {
      for (int y = -reach_y; y <= reach_y; ++y) {
        for (int z = -reach_z; z <= reach_z; ++z) {
          const int m = x * x + y * y + z * z;
          const int s = x + (axes > 1 ? y : 0) + (axes > 2 ? z : 0);
          if (m >= shells || s < 0) continue;
          w[s] += shell_w[m];
          gradient[s] += x * shell_slope[m];
        }
      }
    }
  }

  /// The symbol of filtering and then differentiating, for this phase from plane to plane.
  double symbol(double phase) const {
    double filter = 1;
    double derivative = 0;
    for (std::size_t s = 1; s < w.size(); ++s) {
      filter += 2 * w[s] * (std::cos(phase * s) - 1);
      derivative += 2 * gradient[s] * std::sin(phase * s);
    }
    return std::abs(filter * derivative);
  }
};

}  // namespace

double lattice_error(const FilterTable& table, double h_ratio) {
  return error_over_shells(table, h_ratio, shell_sizes(table.dim, shell_count(table, h_ratio)));
}

int lattice_neighbors(const FilterTable& table, double h_ratio) {
  const std::vector<int> sizes = shell_sizes(table.dim, shell_count(table, h_ratio));
  return std::accumulate(sizes.begin(), sizes.end(), -1);
}

std::optional<double> min_h_ratio(const FilterTable& table, double tolerance) {
  int hundredths = 1200;
  const std::vector<int> sizes = shell_sizes(table.dim, shell_count(table, hundredths / 100.0));
  while (hundredths > 50 &&
         std::abs(error_over_shells(table, (hundredths - 1) / 100.0, sizes)) <= tolerance) {
    --hundredths;
  }
  if (hundredths > 1000) return {};
  return hundredths / 100.0;
}

double time_step_factor(const FilterTable& table, double h_ratio) {
  const auto shortest = static_cast<int>(std::ceil(3 * std::max(h_ratio, 2.0)));
  double highest = 0;
  for (int axes = 1; axes <= table.dim; ++axes) {
    const PlaneSums sums(table, h_ratio, axes);
    for (int waves = 1; waves <= shortest; ++waves) {
      const double phase = std::numbers::pi * waves / shortest;
      highest = std::max(highest, std::sqrt(axes) * sums.symbol(phase));
    }
  }
  if (highest == 0) return std::numeric_limits<double>::infinity();
  // Renormalizing divides by 1 + error. RK4 is stable on the left half of the disc |λ Δt| ≤ 2.6.
  return 2.6 * std::abs(1 + lattice_error(table, h_ratio)) / highest;
}

}  // namespace sphi::spectral
