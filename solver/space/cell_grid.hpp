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
  using Runs = std::array<Run, 9>;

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
  /// x less a slot's place as the search sees it, in search radii.
  Point offset_from(std::size_t slot, const Point& x) const {
    return inverse_radius_ * (x - origin_) -
           Point{coordinates_[0][slot], coordinates_[1][slot], coordinates_[2][slot]};
  }

  /// Fills `runs` with slots that include every point within reach of x; returns their number.
  std::size_t runs_near(const Local& x, Runs& runs) const {
    const std::size_t first = cell(x[0] - reach_, 0);
    const std::size_t last = cell(x[0] + reach_, 0);
    const std::size_t y = cell(x[1], 1);
    const std::size_t z = cell(x[2], 2);
    std::size_t count = 0;
    for (std::size_t k = z > 0 ? z - 1 : 0; k < std::min(z + 2, cells_[2]); ++k) {
      for (std::size_t j = y > 0 ? y - 1 : 0; j < std::min(y + 2, cells_[1]); ++j) {
        const std::size_t row = (k * cells_[1] + j) * cells_[0];
        runs[count++] = {cell_begin_[row + first], cell_begin_[row + last + 1]};
      }
    }
    return count;
  }

  /// Calls visit(slot) for a set of slots that includes every point within the radius of x.
  template <class Visit>
  void for_each_candidate(const Point& x, Visit visit) const {
    Runs runs;
    const std::size_t count = runs_near(local(x), runs);
    for (const Run& run : std::span(runs).first(count)) {
      for (std::uint32_t slot = run.begin; slot < run.end; ++slot) visit(slot);
    }
  }

 private:
  void lay_out_cells(const Box& bounds, std::size_t points);
  void keep_cells_around(const Box& own);
  void sort_within_cells(std::span<const Point> points, const Whole& whole);

  std::size_t cell(float x, int axis) const {
    const float index =
        std::clamp(x * inverse_cell_size_[axis], first_cell_[axis], last_cell_[axis]);
    return static_cast<std::size_t>(static_cast<std::int32_t>(index) -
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
