#pragma once

#include <sphi/solver/simulation.hpp>

#include "solver/base/geometry.hpp"
#include "support/plot.hpp"

namespace sphi::validation {

/// A flow at one time, to be drawn.
struct Scene {
  int dim = 0;
  double spacing = 0;
  solver::Snapshot fluid{};
  std::vector<solver::Point> vorticity{};  ///< empty if it is not known
  std::vector<solver::Point> walls{};

  /// Keeps those of a wall's dummies that outline it.
  void add_dummy(const solver::Point& x, double depth) {
    if (depth < 2 * spacing) walls.push_back(x);
  }
  solver::Box bounds() const;
};

/// The plane on which a 3D flow is cut.
struct Slice {
  int axis = 1;
  std::optional<double> at{};  ///< by default, the middle
};

struct View {
  std::string field = "speed";
  Slice slice{};
  std::optional<solver::Box> frame{};     ///< by default, the scene's bounds
  std::optional<double> least{}, most{};  ///< the ends of the colours; by default, the field's
};

/// The least and the greatest value of the field that the view shows; ±∞ if it shows none.
std::pair<double, double> shown_range(const Scene& scene, const View& view);

/// The particles as discs among grey walls, or in 1D the field against x. Throws InputError for a
/// field that the scene lacks.
support::Plot draw(const Scene& scene, const View& view, const std::string& title = "");

}  // namespace sphi::validation
