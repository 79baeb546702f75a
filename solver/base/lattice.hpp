#pragma once

#include <cmath>
#include <cstddef>
#include <sphi/error.hpp>
#include <string>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// The centres of the cells that fill a box exactly, with a size as near to Δx as that allows.
class Lattice {
 public:
  Lattice(const Box& box, int dim, double spacing) : dim_(dim), origin_(box.min) {
    for (int a = 0; a < dim; ++a) {
      cells_[a] = std::max(1.0, std::round(box.size()[a] / spacing));
      step_[a] = box.size()[a] / cells_[a];
      cell_volume_ *= step_[a];
    }
  }

  /// The same lattice, continued or cut so that its centres are those within a window.
  Lattice over(const Box& window) const {
    Lattice moved = *this;
    for (int a = 0; a < dim_; ++a) {
      const double first = std::ceil((window.min[a] - origin_[a]) / step_[a] - 0.5);
      const double end = std::ceil((window.max[a] - origin_[a]) / step_[a] - 0.5);
      moved.origin_[a] += first * step_[a];
      moved.cells_[a] = std::max(end - first, 0.0);
    }
    return moved;
  }

  /// A double, since a case may ask for more than any integer holds.
  double count() const { return cells_[0] * cells_[1] * cells_[2]; }

  /// The count. Throws InputError, naming `place`, if there are too many cells to visit.
  std::size_t size(const std::string& place = "") const {
    if (count() <= 2e9) return static_cast<std::size_t>(count());
    throw InputError(place + ": spans more than 2e9 cells of the lattice; raise domain.spacing");
  }

  /// Along each axis, of a lattice that has a size().
  std::array<std::size_t, 3> cells() const {
    const auto along = [&](int a) { return static_cast<std::size_t>(cells_[a]); };
    return {along(0), along(1), along(2)};
  }
  double cell_volume() const { return cell_volume_; }
  const Point& step() const { return step_; }

  /// The centre of cell k; x runs fastest.
  Point operator[](std::size_t k) const {
    Point x{};
    for (int a = 0; a < dim_; ++a) {
      const auto cells = static_cast<std::size_t>(cells_[a]);
      x[a] = origin_[a] + (static_cast<double>(k % cells) + 0.5) * step_[a];
      k /= cells;
    }
    return x;
  }

 private:
  int dim_;
  Point origin_;
  Point cells_{1, 1, 1};
  Point step_{};
  double cell_volume_ = 1;
};

}  // namespace sphi::solver
