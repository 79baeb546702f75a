#pragma once

#include "solver/shapes/region.hpp"

namespace sphi::solver {

/// The union of a bounded shape and its periodic images along some axes. A face that an image
/// covers is no part of its surface.
std::shared_ptr<const Region> with_images(std::shared_ptr<const Region> shape,
                                          const std::array<bool, 3>& axes);

}  // namespace sphi::solver
