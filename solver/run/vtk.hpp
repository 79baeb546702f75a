#pragma once

#include <span>
#include <sphi/solver/simulation.hpp>
#include <string>

#include "solver/boundaries/solids.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// "particles_000012.vtu"
std::string snapshot_name(std::size_t index, std::string_view kind = "particles");

/// A VTK unstructured grid of vertices, with the exact doubles in base64.
/// Each rank gives one range of the rows. Throws RunError.
void write_vtu(const std::filesystem::path& path, const Snapshot& snapshot,
               const std::vector<Point>& vorticity, const Exchange& exchange);

/// The same for the walls' dummies.
void write_vtu(const std::filesystem::path& path, const std::vector<Dummy>& dummies,
               std::size_t first_stand_in, const Domain& domain);

/// A ParaView collection of the snapshots at these times.
std::string to_pvd(std::span<const double> times);

}  // namespace sphi::solver
