#pragma once

#include "solver/boundaries/flow_values.hpp"
#include "solver/boundaries/sides.hpp"
#include "solver/space/extender.hpp"

namespace sphi::solver {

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
  /// The dummies are those of t = 0, and must outlive this.
  WallFits(std::span<const Dummy> dummies, const Solids& solids, Extender& extender);

  /// Carries the patches to where their walls are now.
  void place();

  /// The window that serves a dummy.
  const Point& center_for(std::size_t dummy) const { return centers_[places_[dummy].patch]; }
  double reach() const { return extender_.radius(); }

  /// After each search.
  void find_fluid(const Slots& slots, const Sides& sides);
  /// Fits the fluid that the slots hold.
  void fit(const Slots& slots, std::span<const Point> mirrors, const NeighborList& near_mirrors);

  Extension at(std::size_t wet_dummy, double depth) const;

 private:
  std::span<const Dummy> dummies_;
  const Solids& solids_;
  Domain domain_;
  Extender& extender_;
  std::vector<FitPatch> patches_;
  std::vector<std::uint32_t> founders_;  ///< a dummy under the centre of each patch
  std::vector<Point> centers_;
  std::vector<PatchPlace> first_places_, places_, wet_places_;
  std::vector<std::uint32_t>
      members_;  ///< a slot of each particle and guest, and of each point of a buffer
  Halo halo_;
  NeighborList windows_;
  Records window_rows_, results_;
};

}  // namespace sphi::solver
