#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "solver/geometry.hpp"

namespace sphi::solver {

/// The centres of the cells that fill a box exactly, with a size as near to Δx as that allows.
class Lattice {
 public:
  Lattice(const Box& box, int dim, double spacing) : origin_(box.min) {
    for (int a = 0; a < dim; ++a) {
      cells_[a] = std::max(1.0, std::round(box.size()[a] / spacing));
      step_[a] = box.size()[a] / cells_[a];
      cell_volume_ *= step_[a];
    }
  }

  /// A double, since a case may ask for more than any integer holds.
  double count() const { return cells_[0] * cells_[1] * cells_[2]; }
  double cell_volume() const { return cell_volume_; }

  /// The centre of cell k; x runs fastest.
  Point operator[](std::size_t k) const {
    Point x{};
    for (int a = 0; a < 3; ++a) {
      const auto cells = static_cast<std::size_t>(cells_[a]);
      x[a] = origin_[a] + (static_cast<double>(k % cells) + 0.5) * step_[a];
      k /= cells;
    }
    return x;
  }

 private:
  Point origin_;
  Point cells_{1, 1, 1};
  Point step_{};
  double cell_volume_ = 1;
};

}  // namespace sphi::solver
