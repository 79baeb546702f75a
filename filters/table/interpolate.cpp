#include "filters/table/interpolate.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace sphi::filters {
namespace {

constexpr std::size_t stencil_rows = 6;

/// Newton's divided differences f[q_first], f[q_first, q_first+1], … over `count` rows.
std::array<double, stencil_rows> divided_differences(std::span<const double> q,
                                                     std::span<const double> column,
                                                     std::size_t first, std::size_t count) {
  std::array<double, stencil_rows> f{};
  std::copy_n(&column[first], count, f.begin());
  for (std::size_t level = 1; level < count; ++level) {
    for (std::size_t k = count - 1; k >= level; --k) {
      f[k] = (f[k] - f[k - 1]) / (q[first + k] - q[first + k - level]);
    }
  }
  return f;
}

}  // namespace

double interpolate(std::span<const double> q, std::span<const double> column, double at) {
  const std::size_t count = std::min(stencil_rows, q.size());
  const auto above = static_cast<std::size_t>(std::upper_bound(q.begin(), q.end(), at) - q.begin());
  const std::size_t right = std::clamp<std::size_t>(above, 1, q.size() - 1);

  // Of the stencils that hold both ends of the interval, take the smallest highest difference.
  std::size_t first = right + 1 > count ? right + 1 - count : 0;
  auto f = divided_differences(q, column, first, count);
  for (std::size_t start = first + 1; start < right && start + count <= q.size(); ++start) {
    const auto candidate = divided_differences(q, column, start, count);
    if (std::abs(candidate[count - 1]) < std::abs(f[count - 1])) {
      f = candidate;
      first = start;
    }
  }
  double value = 0;
  for (std::size_t k = count; k-- > 0;) value = f[k] + (at - q[first + k]) * value;
  return value;
}

}  // namespace sphi::filters
