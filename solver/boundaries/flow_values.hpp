#pragma once

#include "solver/base/physics.hpp"
#include "solver/space/slots.hpp"

namespace sphi::solver {

/// The fields at a point.
struct FlowValues {
  Point u{};
  double rho = 0, p = 0;

  static FlowValues from_row(const double* row, int dim) {
    const FlowColumns column(dim);
    return {to_point(row + column.u, dim), row[column.rho], row[column.p]};
  }

  /// Fills the slot of a ghost, or of its periodic image.
  void to_slot(Slots& slots, std::size_t slot, const Point& x, double volume) const {
    const SlotColumns column(slots.dim());
    double* row = slots.rows().row(slot);
    from_point(x + slots.halo().offset(slot), row + column.x, slots.dim());
    from_point(u, row + column.u, slots.dim());
    row[column.V] = volume;
    row[column.rho] = rho;
    row[column.p] = p;
    row[column.inverse_rho] = 1 / rho;
  }

  /// Fills a row of FilteredColumns.
  void to_filtered(double* row, int dim, const Fluid& fluid) const {
    const FilteredColumns column(dim);
    from_point(u, row + column.u, dim);
    row[column.rho] = rho;
    row[column.p] = p;
    row[column.kappa] = 1 / fluid.bulk_modulus(p);
    row[column.inverse_rho] = 1 / rho;
  }
};

/// Fills a row of a stress tensor with σ I.
inline void to_isotropic(double sigma, double* row, int dim) {
  for (int c = 0; c < dim * dim; ++c) row[c] = c / dim == c % dim ? sigma : 0;
}

}  // namespace sphi::solver
