#pragma once

#include <functional>

#include "solver/base/pose.hpp"
#include "solver/case/settings.hpp"
#include "solver/shapes/jet.hpp"

namespace sphi::solver {

/// Whether both walls move, and by the same formulas or the same table.
bool move_alike(const Wall& a, const Wall& b);

/// A wall's rigid motion, with its exact derivatives: those of its formulas, or of the cubic spline
/// through its table.
class Motion {
 public:
  /// The columns time, x, y, z and angle, one after another. Empty without a table.
  using Table = std::vector<double>;

  /// Reads the wall's table, unless it is given. Throws InputError.
  Motion(const Wall& wall, const Settings& settings, Table table = {});

  /// Throws InputError if it is not finite.
  Pose at(double time) const;

  /// Throws InputError unless the velocities of two near times lead from one pose to the other.
  void require_continuous(const Pose& before, const Pose& now, double duration, double time) const;

  const Table& table() const { return table_; }

 private:
  /// A function of t, with its derivatives in the first place of a Jet.
  using Course = std::function<Jet(double)>;

  Point pivot_, axis_;
  double spacing_, domain_size_;
  std::string place_;
  Table table_;
  std::array<Course, 4> courses_;  ///< x, y, z and the angle
};

}  // namespace sphi::solver
