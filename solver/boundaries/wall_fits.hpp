#pragma once

#include "solver/boundaries/sides.hpp"
#include "solver/space/extender.hpp"

namespace sphi::solver {

/// The fields at a point.
struct FlowValues {
  Point u{};
  double rho = 0, p = 0;

  static FlowValues from_row(const double* row, int dim) {
    const FlowColumns column(dim);
    return {to_point(row + column.u, dim), row[column.rho], row[column.p]};
  }
};

/// What the wide fit P says at one dummy. See ExtensionColumns.
struct Extension {
  FlowValues at_dummy{}, at_mirror{}, at_surface{};
  FlowValues slope{};  ///< ∂/∂n
  Point curl_curl{};
  double conditioning = 0, residual = 0, variation = 0;
  double pin = 0, pin_residual = 0;  ///< see Extender
};

/// Divides the walls' surface into patches, and keeps the fluid in each one's window. The windows
/// are wider than the support, so they have a grid and periodic images of their own.
class WallFits {
 public:
  WallFits(std::span<const Dummy> dummies, const Domain& domain, Extender& extender);

  /// After each search.
  void find_fluid(const Slots& slots, const Sides& sides);
  /// Fits the fluid that the slots hold.
  void fit(const Slots& slots, std::span<const Point> mirrors, const NeighborList& near_mirrors);

  Extension at(std::size_t dummy, double depth) const;

 private:
  Domain domain_;
  Extender& extender_;
  std::vector<FitPatch> patches_;
  std::vector<std::uint32_t> founders_;  ///< a dummy under the centre of each patch
  std::vector<Point> centers_;
  std::vector<PatchPlace> places_;
  Halo halo_;
  NeighborList windows_;
  Records window_rows_, results_;
};

}  // namespace sphi::solver
