#pragma once

#include "solver/boundaries/bodies.hpp"
#include "solver/boundaries/load.hpp"

namespace sphi::solver {

/// The stress on a wall at a dummy's point of the surface.
struct Traction {
  bool is_wet = false;
  double p = 0;
  Point viscous{};
  Point grad_p{};  ///< as in a fluid that rests on the wall
};

struct DummyTraction {
  std::size_t dummy;
  Traction traction;
};

/// Integrates over the walls' patches: the stress on the named ones, and in a sealed flow the room
/// that the moving ones make. Each patch reads the dummy under it.
class Gauges {
 public:
  /// The viscous stress errs in proportion to a dummy's depth, and can be extrapolated to no depth
  /// from two. Throws InputError for a named wall without a surface.
  Gauges(const Settings& settings, const Solids& solids, const Bodies& bodies, bool extrapolates);

  bool reads(std::size_t dummy) const { return dummy < is_read_.size() && is_read_[dummy]; }

  /// Adds to the load of each wall. A dummy without a traction is dry.
  void add_loads(std::vector<DummyTraction> tractions, std::span<Load> loads) const;
  /// −∮ n·u dA, over the patches whose dummies are `wetted`.
  double sweep(std::vector<std::uint32_t> wetted, double time) const;

 private:
  struct Gauge {
    Patch patch;
    std::size_t dummy;
    Point from_dummy;  ///< the patch's centre less the dummy's point of the surface
    std::optional<std::size_t> deeper{};  ///< the next dummy under that point
    double lever = 0;                     ///< the first depth over the difference of the two
  };
  struct Place {
    Point x, normal;
  };

  /// Where a patch is now; nothing if another body covers it.
  std::optional<Place> open_place(const Patch& patch) const;

  const Solids& solids_;
  std::vector<Gauge> gauges_;
  std::vector<bool> is_read_;
};

}  // namespace sphi::solver
