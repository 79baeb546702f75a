#pragma once

#include "solver/base/state.hpp"

namespace sphi::solver {

/// Amounts that particles carry, such as mass and momentum: a row of `width` for each.
struct Amounts {
  std::size_t width;
  std::vector<double> values;

  Amounts(std::size_t rows, std::size_t columns) : width(columns), values(rows * columns) {}
  double* row(std::size_t k) { return &values[k * width]; }
  const double* row(std::size_t k) const { return &values[k * width]; }
};

/// Planes of a periodic box's lattice, across its last axis. They may go on past its ends. The
/// transfer takes them to be periodic, so unless they are all, the `margin` at each end is wrong.
struct Slab {
  static constexpr int margin = 5;
  /// A particle shares with the planes up to this many spacings away.
  static constexpr int spline_reach = 4;

  std::int64_t first = 0;
  std::size_t planes = 0;
};

/// Shares the particles' amounts among the cells of a slab:
///
///   A_k = Σ_j A_j Π_a Λ((x_k − x_j)_a/Δx_a)
///
/// Λ is the B-spline of degree 7, sharpened on the lattice. It keeps each total, and its moments up
/// to the seventh. Each cell adds its shares in an order that does not depend on the threads.
Amounts share_among_cells(const Domain& domain, const Slab& slab, const Fields& particles,
                          const Amounts& carried);

/// Each cell hands its neighbour a quarter of the difference of their volumes, which are in this
/// column, with the other amounts that this volume holds. So every total is kept.
void even_out(const Domain& domain, const Slab& slab, std::size_t volume, Amounts& in_cells);

}  // namespace sphi::solver
