#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// Points sorted into cells, in linear time. A point's place in the sorted order is its slot.
/// Cells are thin along x, so the points near a given one lie in 3^(d−1) short runs of slots.
///
/// The order depends on the points alone, never on how they are stored: the cells are laid out for
/// the points of all processes, of which each keeps those around its own, and within a cell the
/// points are sorted by x, y and z.
class CellGrid {
 public:
  /// The coordinates have this many readable entries past their end, for whole-vector loads.
  static constexpr std::size_t padding = 16;

  /// Coordinates from the grid's corner, in search radii. Single precision is enough to choose
  /// candidates: reach() makes up for its rounding, and pair terms recompute the distance.
  using Local = std::array<float, 3>;

  struct Run {
    std::uint32_t begin, end;
  };
  /// The cells along x that are within reach of a place, and that place's cell along y and z.
  struct Window {
    std::uint32_t first, last, y, z;
  };

  /// What the layout of the cells and the order of the slots depend on, beside the points.
  struct Whole {
    Box bounds;           ///< of the cells. A point outside belongs to the nearest one
    std::uint64_t count;  ///< of the points of all processes
    std::function<std::uint64_t(std::size_t)> rank;  ///< orders points that coincide
  };

  void build(std::span<const Point> points, double radius, const Whole& whole);
  void build(std::span<const Point> points, double radius);

  /// Puts a slot out of every reach. It stays among the candidates.
  void hide(std::uint32_t slot) { coordinates_[0][slot] = 1e18F; }
  /// Undoes that, for the slot of the point x.
  void reveal(std::uint32_t slot, const Point& x) { coordinates_[0][slot] = local(x)[0]; }

  std::size_t size() const { return order_.size(); }
  /// The index of the point in each slot.
  std::span<const std::uint32_t> order() const { return order_; }
  const float* coordinates(int axis) const { return coordinates_[axis].data(); }
  /// The search radius in local coordinates: 1 and the rounding.
  float reach() const { return reach_; }

  Local local(const Point& x) const {
    const Point scaled = inverse_radius_ * (x - origin_);
    return {static_cast<float>(scaled[0]), static_cast<float>(scaled[1]),
            static_cast<float>(scaled[2])};
  }
  Local local(std::uint32_t slot) const {
    return {coordinates_[0][slot], coordinates_[1][slot], coordinates_[2][slot]};
  }

  double radius() const { return 1 / inverse_radius_; }
  /// A function of a slot and x: the squared distance of x − shift from the slot's place as the
  /// search sees it, in search radii. It holds copies, which stay in registers through a loop.
  template <int D>
  auto squared_distances(const Point& shift) const {
    return [origin = origin_ + shift, scale = inverse_radius_,
            places = std::array{coordinates(0), coordinates(1), coordinates(2)}](std::size_t slot,
                                                                                 const Point& x) {
      double squared = 0;
      for (int a = 0; a < D; ++a) {
        const double difference = scale * (x[a] - origin[a]) - places[a][slot];
        squared += difference * difference;
      }
      return squared;
    };
  }

  Window window(const Local& x) const {
    return {cell(x[0] - reach_, 0), cell(x[0] + reach_, 0), cell(x[1], 1), cell(x[2], 2)};
  }

  /// Slots that include every point within reach of a window's centre, in rising order. A run
  /// beyond the grid's edge is empty.
  template <int D>
  auto runs_in(const Window& window) const {
    std::array<Run, D == 3 ? 9 : 3> runs;
#pragma GCC unroll 9
    for (std::uint32_t n = 0; n < runs.size(); ++n) {
      const std::uint32_t y = window.y + n % 3 - 1;
      const std::uint32_t z = D == 3 ? window.z + n / 3 - 1 : 0;
      runs[n] = {};
      if (y >= cells_[1] || z >= cells_[2]) continue;
      const std::size_t row = (z * cells_[1] + y) * cells_[0];
      runs[n] = {cell_begin_[row + window.first], cell_begin_[row + window.last + 1]};
    }
    return runs;
  }

  /// Calls visit(slot) for a set of slots that includes every point within the radius of x.
  template <class Visit>
  void for_each_candidate(const Point& x, Visit visit) const {
    for (const Run& run : runs_in<3>(window(local(x)))) {
      for (std::uint32_t slot = run.begin; slot < run.end; ++slot) visit(slot);
    }
  }

 private:
  void lay_out_cells(const Box& bounds, std::size_t points);
  void keep_cells_around(const Box& own);
  void sort_within_cells(std::span<const Point> points, const Whole& whole);

  std::uint32_t cell(float x, int axis) const {
    const float index =
        std::min(std::max(x * inverse_cell_size_[axis], first_cell_[axis]), last_cell_[axis]);
    return static_cast<std::uint32_t>(static_cast<std::int32_t>(index) -
                                      static_cast<std::int32_t>(first_cell_[axis]));
  }

  Point origin_{};
  double inverse_radius_ = 1;
  float reach_ = 1;
  std::array<std::size_t, 3> cells_{1, 1, 1};
  Local inverse_cell_size_{};
  Local first_cell_{}, last_cell_{};
  std::vector<std::uint32_t> cell_of_point_;
  std::vector<std::uint32_t> cell_begin_;
  std::vector<std::uint32_t> order_;
  std::array<std::vector<float>, 3> coordinates_;
};

}  // namespace sphi::solver
