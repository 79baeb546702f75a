#pragma once

#include <memory>

#include "solver/base/discretization.hpp"
#include "solver/space/slots.hpp"

namespace sphi::solver {

/// A small part of a wall's surface, whose dummies share one wide fit P.
struct FitPatch {
  Point center;
  Tensor frame;  ///< orthonormal rows; the first is the normal, into the fluid
};

/// Where a dummy reads its patch's fit.
struct PatchPlace {
  std::uint32_t patch;
  Point surface, mirror;  ///< from the patch's centre
};

/// What P gives one dummy. Each of the first four is a flow.
struct ExtensionColumns {
  explicit constexpr ExtensionColumns(std::size_t dim)
      : at_mirror(FlowColumns(dim).end),
        at_surface(2 * at_mirror),
        slope(3 * at_mirror),
        curl_curl(4 * at_mirror),
        conditioning(curl_curl + dim),
        residual(conditioning + 1),
        variation(residual + 1),
        count(variation + 1) {}

  std::size_t at_dummy = 0;
  std::size_t at_mirror;  ///< P interpolated from the particles, as the fluid is
  std::size_t at_surface;
  std::size_t slope;         ///< ∂/∂n at the surface
  std::size_t curl_curl;     ///< ∇×∇×u at the surface
  std::size_t conditioning;  ///< near 1 if the fluid fills the half of the window before the wall
  std::size_t residual;      ///< the mean of |u − P|² in the window
  std::size_t variation;     ///< the mean of |u − ū|²
  std::size_t count;
};

struct ExtensionJob {
  std::span<const FitPatch> patches;
  const NeighborList& windows;  ///< of the fluid around each patch
  const Records& window_rows;   ///< of SlotColumns, for the entries of `windows`
  std::span<const PatchPlace> places;
  std::span<const Point> mirrors;
  const NeighborList& near_mirrors;  ///< of the slots
};

/// Carries the fluid's fields beyond a wall.
class Extender {
 public:
  virtual ~Extender() = default;

  /// Of a patch's window.
  virtual double radius() const = 0;

  /// Gives each place a row of ExtensionColumns.
  virtual void extend(const Slots& slots, const ExtensionJob& job, Records& results) = 0;

  /// The least change to P, by the fit's own norm, that raises it by 1 on a flat wall is a
  /// polynomial φ of the distance. Returns φ(d) + φ(−d).
  virtual double pin(double depth) const = 0;
  /// The mean of φ² in the window.
  virtual double pin_residual() const = 0;
};

/// The discretization must outlive the result.
using MakeExtender = std::unique_ptr<Extender> (*)(const Discretization& discretization);

}  // namespace sphi::solver
