#pragma once

#include "solver/boundaries/solids.hpp"

namespace sphi::solver {

/// The dummies that fill the walls once over, to a depth of `reach`: a box's on its lattice, and
/// those of other shapes in columns under their patches, with lattice cells in the wedges behind
/// concave corners. Throws InputError for a wall that gets none.
std::vector<Dummy> fill_walls(const Solids& solids, double reach);

/// The dummy for the depths from `top` to `bottom` under a patch.
Dummy column_dummy(const Patch& patch, double top, double bottom);

/// The depth at which the normals of a face first cross: its least radius, if it is convex.
double focal_depth(const Face& face);

/// A dummy that is in no column, with the curvature and the normal part of the faces at `surface`.
Dummy loose_dummy(const Solids& solids, Dummy dummy);

}  // namespace sphi::solver
