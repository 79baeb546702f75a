#include "solver/neighbors/cell_grid.hpp"

#include <numeric>

#include "solver/neighbors/capacity.hpp"
#include "solver/parallel.hpp"

namespace sphi::solver {

void CellGrid::lay_out_cells(const Box& bounds, std::size_t points) {
  const Point extent = inverse_radius_ * bounds.size();
  const double rounding = 4 * std::numeric_limits<float>::epsilon() * (norm(extent) + 1);
  reach_ = static_cast<float>(1 + rounding);

  // Where the points are sparse, cells grow until there are only a few for each point.
  constexpr double most_cells_on_axis = 1 << 22;  // a float counts them exactly
  const double width = 1 + 2 * rounding;
  Point size{width / 8, width, width};
  const auto cells = [&](int a) { return std::floor(extent[a] / size[a]) + 1; };
  while (cells(0) * cells(1) * cells(2) > 4.0 * static_cast<double>(points) + 4096 ||
         std::max({cells(0), cells(1), cells(2)}) > most_cells_on_axis) {
    size = size[0] < size[1] ? Point{2 * size[0], size[1], size[2]} : 1.25 * size;
  }
  for (int a = 0; a < 3; ++a) {
    cells_[a] = static_cast<std::size_t>(cells(a));
    last_cell_[a] = static_cast<float>(cells(a) - 1);
    inverse_cell_size_[a] = static_cast<float>(1 / size[a]);
  }
}

void CellGrid::build(std::span<const Point> points, double radius) {
  Box bounds = parallel_reduce(
      points.size(), Box{}, [&](Box& box, std::size_t k) { box.include(points[k]); },
      [](Box& box, const Box& part) { box.merge(part); });
  if (points.empty()) bounds.include({});
  origin_ = bounds.min;
  inverse_radius_ = 1 / radius;
  lay_out_cells(bounds, points.size());

  resize_tightly(cell_of_point_, points.size());
  parallel_for(points.size(), [&](std::size_t k) {
    const Local x = local(points[k]);
    cell_of_point_[k] = static_cast<std::uint32_t>(
        (cell(x[2], 2) * cells_[1] + cell(x[1], 1)) * cells_[0] + cell(x[0], 0));
  });

  // A stable counting sort.
  cell_begin_.assign(cells_[0] * cells_[1] * cells_[2] + 1, 0);
  for (const std::uint32_t index : cell_of_point_) ++cell_begin_[index];
  std::partial_sum(cell_begin_.begin(), cell_begin_.end(), cell_begin_.begin());
  resize_tightly(order_, points.size());
  for (auto k = static_cast<std::uint32_t>(points.size()); k-- > 0;) {
    order_[--cell_begin_[cell_of_point_[k]]] = k;
  }

  for (std::vector<float>& axis : coordinates_) resize_tightly(axis, points.size() + padding);
  parallel_for(points.size(), [&](std::size_t slot) {
    const Local x = local(points[order_[slot]]);
    for (int a = 0; a < 3; ++a) coordinates_[a][slot] = x[a];
  });
}

}  // namespace sphi::solver
