#include "solver/space/vicinity.hpp"

#include <atomic>

#include "solver/base/parallel.hpp"

namespace sphi::solver {
namespace {

/// A coarse grid of flags over a box. What lies outside counts to the nearest cell, and a periodic
/// axis is a single cell.
class FlagGrid {
 public:
  FlagGrid(const Domain& domain, const Box& box, double cell_size, double most_cells)
      : origin_(box.min) {
    const auto cells = [&](int a) {
      return a >= domain.dim || domain.periodic[a] ? 1 : std::floor(box.size()[a] / cell_size) + 1;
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
  if (points.empty()) return {};
  const Box box = parallel_reduce(
      points.size(), Box{}, [&](Box& part, std::size_t k) { part.include(points[k]); },
      [](Box& all, const Box& part) { all.merge(part); });
  FlagGrid grid(domain, box, reach / 3, 16.0 * static_cast<double>(points.size()));
  parallel_for(centers.size(), [&](std::size_t k) {
    std::atomic_ref(grid.at(centers[k])).store(1, std::memory_order_relaxed);
  });
  grid.widen(reach);
  std::vector<char> is_near(points.size());
  parallel_for(points.size(), [&](std::size_t k) { is_near[k] = grid.at(points[k]); });
  std::vector<std::uint32_t> near;
  for (std::uint32_t k = 0; k < points.size(); ++k) {
    if (is_near[k] != 0) near.push_back(k);
  }
  return near;
}

}  // namespace sphi::solver
