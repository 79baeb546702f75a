#pragma once

#include "solver/case/section.hpp"
#include "solver/case/shape.hpp"

namespace sphi::solver {

/// These keys, and those of the shapes.
Section::Keys with_shape_keys(Section::Keys keys);

/// The shape of a block or a wall.
Shape read_shape(Section& section, const Domain& domain);

}  // namespace sphi::solver
