#pragma once

#include <algorithm>

#include "validation/study.hpp"

namespace sphi::validation {

/// Checks that no particle goes through a wall: none is lost, and no centre is ever more than half
/// a spacing inside a solid.
class WallWatch {
 public:
  /// Call it after every step.
  void look(const Flow& flow) {
    deepest_ = std::max(deepest_, flow.depth_in_walls());
    contacts_ = static_cast<double>(flow.engine().state().wall_contacts);
    lost_ = static_cast<double>(flow.engine().state().lost_particles);
  }

  void check(Study& study, const Variant& variant) const {
    study.at_most(variant, "particles lost", lost_, unless_baseline(variant, 0));
    study.at_most(variant, "deepest entry into a wall, in spacings", deepest_,
                  unless_baseline(variant, 0.5));
    study.report(variant, "times that a particle was put back out of a wall", contacts_);
  }

 private:
  double deepest_ = 0;
  double lost_ = 0;
  double contacts_ = 0;
};

}  // namespace sphi::validation
