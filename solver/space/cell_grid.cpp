#include "solver/space/cell_grid.hpp"

#include <numeric>

#include "solver/base/capacity.hpp"
#include "solver/space/bounds.hpp"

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
  while (cells(0) * cells(1) * cells(2) > 8.0 * static_cast<double>(points) + 4096 ||
         std::max({cells(0), cells(1), cells(2)}) > most_cells_on_axis) {
    size = size[0] < size[1] ? Point{2 * size[0], size[1], size[2]} : 1.25 * size;
  }
  for (int a = 0; a < 3; ++a) {
    first_cell_[a] = 0;
    last_cell_[a] = static_cast<float>(cells(a) - 1);
    inverse_cell_size_[a] = static_cast<float>(1 / size[a]);
  }
}

void CellGrid::keep_cells_around(const Box& own) {
  for (int a = 0; a < 3; ++a) {
    const std::size_t first = own.empty() ? 0 : cell(local(own.min)[a], a);
    const std::size_t last = own.empty() ? 0 : cell(local(own.max)[a], a);
    cells_[a] = last - first + 1;
    first_cell_[a] = static_cast<float>(first);
    last_cell_[a] = static_cast<float>(last);
  }
}

void CellGrid::sort_within_cells(std::span<const Point> points, const Whole& whole) {
  const auto before = [&](std::uint32_t a, std::uint32_t b) {
    if (points[a][0] != points[b][0]) return points[a][0] < points[b][0];
    return points[a] != points[b] ? points[a] < points[b] : whole.rank(a) < whole.rank(b);
  };
  // Most cells are in order already. One pass along x finds the others, with few branches.
  parallel_ranges(
      cell_begin_.size() - 1, 4 * light_work_grain, [&](std::size_t begin, std::size_t end) {
        for (std::uint32_t slot = cell_begin_[begin] + 1; slot < cell_begin_[end]; ++slot) {
          const std::uint32_t a = order_[slot - 1];
          const std::uint32_t b = order_[slot];
          const std::uint32_t index = cell_of_point_[b];
          if (points[a][0] < points[b][0] || cell_of_point_[a] != index || before(a, b)) continue;
          std::sort(order_.begin() + cell_begin_[index], order_.begin() + cell_begin_[index + 1],
                    before);
          slot = cell_begin_[index + 1];
        }
      });
}

void CellGrid::build(std::span<const Point> points, double radius) {
  build(points, radius, {bounds_of(points), points.size(), [](std::size_t k) { return k; }});
}

void CellGrid::build(std::span<const Point> points, double radius, const Whole& whole) {
  const Box bounds = whole.bounds.empty() ? Box{{}, {}} : whole.bounds;
  origin_ = bounds.min;
  inverse_radius_ = 1 / radius;
  lay_out_cells(bounds, whole.count);
  keep_cells_around(bounds_of(points));

  resize_tightly(cell_of_point_, points.size());
  parallel_for(points.size(), [&](std::size_t k) {
    const Local x = local(points[k]);
    cell_of_point_[k] = static_cast<std::uint32_t>(
        (cell(x[2], 2) * cells_[1] + cell(x[1], 1)) * cells_[0] + cell(x[0], 0));
  });

  // A counting sort.
  cell_begin_.assign(cells_[0] * cells_[1] * cells_[2] + 1, 0);
  for (const std::uint32_t index : cell_of_point_) ++cell_begin_[index];
  std::partial_sum(cell_begin_.begin(), cell_begin_.end(), cell_begin_.begin());
  resize_tightly(order_, points.size());
  for (auto k = static_cast<std::uint32_t>(points.size()); k-- > 0;) {
    order_[--cell_begin_[cell_of_point_[k]]] = k;
  }
  sort_within_cells(points, whole);

  for (std::vector<float>& axis : coordinates_) resize_tightly(axis, points.size() + padding);
  parallel_for(points.size(), [&](std::size_t slot) {
    const Local x = local(points[order_[slot]]);
    for (int a = 0; a < 3; ++a) coordinates_[a][slot] = x[a];
  });
}

}  // namespace sphi::solver
