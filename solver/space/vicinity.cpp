#include "solver/space/vicinity.hpp"

#include <atomic>

#include "solver/space/territory.hpp"

namespace sphi::solver {
namespace {

/// A coarse grid of flags over a box. An axis along which the box spans a period is a single cell.
class FlagGrid {
 public:
  FlagGrid(const Domain& domain, const Box& box, double cell_size, double most_cells)
      : origin_(box.min) {
    const auto cells = [&](int a) {
      const bool wraps = domain.periodic[a] && box.size()[a] >= domain.box.size()[a];
      return wraps ? 1 : std::floor(box.size()[a] / cell_size) + 1;
    };
    while (cells(0) * cells(1) * cells(2) > most_cells) cell_size *= 1.5;
    inverse_size_ = 1 / cell_size;
    for (int a = 0; a < 3; ++a) cells_[a] = static_cast<std::size_t>(cells(a));
    flags_.assign(cells_[0] * cells_[1] * cells_[2], 0);
  }

  char& at(const Point& x) {
    std::size_t index = 0;
    for (int a = 2; a >= 0; --a) {
      const auto last = static_cast<double>(cells_[a] - 1);
      const double cell = std::clamp((x[a] - origin_[a]) * inverse_size_, 0.0, last);
      index = index * cells_[a] + static_cast<std::uint32_t>(cell);
    }
    return flags_[index];
  }

  /// Spreads each flag by at least this distance along every axis.
  void widen(double distance) {
    const auto steps = static_cast<int>(std::ceil(distance * inverse_size_ - 1e-9));
    std::size_t stride = 1;
    for (const std::size_t cells : cells_) {
      for (int step = 0; step < steps && cells > 1; ++step) widen_by_a_cell(stride, stride * cells);
      stride *= cells;
    }
  }

 private:
  void widen_by_a_cell(std::size_t stride, std::size_t block) {
    const std::vector<char> before = flags_;
    for (std::size_t first = 0; first < flags_.size(); first += block) {
      char* to = &flags_[first];
      const char* from = &before[first];
      for (std::size_t k = stride; k < block; ++k) to[k] |= from[k - stride];
      for (std::size_t k = stride; k < block; ++k) to[k - stride] |= from[k];
    }
  }

  Point origin_;
  double inverse_size_ = 1;
  std::array<std::size_t, 3> cells_{};
  std::vector<char> flags_;
};

}  // namespace

std::vector<std::uint32_t> points_in_vicinity(const Domain& domain, std::span<const Point> points,
                                              std::span<const Point> centers, double reach) {
  if (points.empty() || centers.empty()) return {};
  const Territory around(domain, centers, reach);
  FlagGrid grid(domain, around.box(), reach / 3, 16.0 * static_cast<double>(points.size()));
  parallel_for(centers.size(), [&](std::size_t k) {
    std::atomic_ref(grid.at(centers[k])).store(1, std::memory_order_relaxed);
  });
  grid.widen(reach);
  std::vector<char> is_near(points.size());
  const Domain within{domain.dim, around.box()};
  parallel_for(points.size(), [&](std::size_t k) {
    const Point x = around.nearest_image(points[k]);
    is_near[k] = static_cast<char>(within.holds(x, 0) && grid.at(x) != 0);
  });
  std::vector<std::uint32_t> near;
  for (std::uint32_t k = 0; k < points.size(); ++k) {
    if (is_near[k] != 0) near.push_back(k);
  }
  return near;
}

}  // namespace sphi::solver
