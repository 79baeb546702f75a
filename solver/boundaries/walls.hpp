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

  /// A no-slip wall's dummies serve the viscous term. In the divergence they would let mass in and
  /// out at corners and feed sound, so there every wall counts as a slip wall.
  enum class Condition { as_given, slip };
  bool has_no_slip() const;
  /// Whether a fluid particle is within the support of a wall.
  bool is_near(std::size_t particle) const { return near_[particle] != 0; }

  /// Takes the fluid's fields at the mirror points.
  void read_fluid(const Workspace& workspace, double time);

  /// Fill the dummies' rows in the workspace's particles, filtered and stress records. The last
  /// two follow the condition of the first.
  void mirror_fields(Workspace& workspace, Condition condition);
  void mirror_filtered(Workspace& workspace);
  void mirror_stress(Workspace& workspace);

 private:
  struct Values {
    Point u;
    double p, rho;
  };

  void interpolate(const Workspace& workspace, const Records& source, std::size_t first_column,
                   Records& results) const;
  Values reflect(std::size_t k, const Records& at_mirrors) const;

  const Settings* settings_;
  std::vector<Dummy> dummies_;
  std::vector<Point> mirrors_;
  NeighborList list_;
  std::vector<char> near_;
  Records fields_, derived_;  ///< at the mirror points
  Condition condition_ = Condition::as_given;
  double time_ = 0;
};

}  // namespace sphi::solver
