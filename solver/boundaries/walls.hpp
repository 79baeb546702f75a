#pragma once

#include <span>
#include <vector>

#include "solver/boundaries/solids.hpp"
#include "solver/neighbors/neighbor_list.hpp"
#include "solver/neighbors/records.hpp"

namespace sphi::solver {

struct Workspace;

/// Gives the dummy particles their values. Each is mirrored across its wall's surface, the fluid's
/// fields are interpolated there, and the wall's condition reflects them.
class Walls {
 public:
  /// `settings` must outlive this object.
  Walls(const Settings& settings, std::vector<Dummy> dummies)
      : settings_(&settings), dummies_(std::move(dummies)) {}

  const std::vector<Dummy>& dummies() const { return dummies_; }

  /// Call after each search of the workspace's neighbourhood.
  void find_neighbors(const Workspace& workspace);

  /// Fill the dummies' rows in the workspace's particles, filtered and stress records.
  void mirror_fields(Workspace& workspace, double time);
  void mirror_filtered(Workspace& workspace);
  void mirror_stress(Workspace& workspace);

 private:
  struct Values {
    Point u;
    double p, rho;
  };

  void interpolate(const Workspace& workspace, const Records& source, std::size_t first_column);
  Values reflect(std::size_t k) const;

  const Settings* settings_;
  std::vector<Dummy> dummies_;
  std::vector<Point> mirrors_;
  NeighborList list_;
  Records mirrored_;  ///< by dummy
  double time_ = 0;
};

}  // namespace sphi::solver
