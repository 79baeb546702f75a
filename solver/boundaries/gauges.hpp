#pragma once

#include <functional>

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

/// Integrates the stress over the patches of the named walls. Each reads the dummy under it.
class Gauges {
 public:
  /// The viscous stress errs in proportion to a dummy's depth, and can be extrapolated to no depth
  /// from two. Throws InputError for a named wall without a surface.
  Gauges(const Settings& settings, const Solids& solids, const Bodies& bodies, bool extrapolates);

  /// Adds to the load of each wall.
  void add_loads(const std::function<Traction(std::size_t dummy)>& traction,
                 std::span<Load> loads) const;

 private:
  struct Gauge {
    Patch patch;
    std::size_t dummy;
    Point from_dummy;  ///< the patch's centre less the dummy's point of the surface
    std::optional<std::size_t> deeper{};  ///< the next dummy under that point
    double lever = 0;                     ///< the first depth over the difference of the two
  };

  const Solids& solids_;
  std::vector<Gauge> gauges_;
};

}  // namespace sphi::solver
