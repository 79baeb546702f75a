#include "solver/run/forces.hpp"

#include <fmt/format.h>

namespace sphi::solver {
namespace {

void add_wrench(NamedValues& values, const std::string& name, const Wrench& wrench, int dim) {
  for (int a = 0; a < dim; ++a) {
    values.emplace_back(fmt::format("{}_{}", name, "xyz"[a]), wrench.force[a]);
  }
  if (dim == 2) values.emplace_back(name + "_torque", wrench.torque[2]);
  for (int a = 0; a < 3 && dim == 3; ++a) {
    values.emplace_back(fmt::format("{}_torque_{}", name, "xyz"[a]), wrench.torque[a]);
  }
}

}  // namespace

NamedValues force_values(Engine& engine) {
  const std::vector<Wall>& walls = engine.settings().walls;
  if (!engine.settings().has_named_wall()) return {};
  const int dim = engine.settings().domain.dim;
  const std::vector<Load> loads = engine.loads();
  NamedValues sums;
  NamedValues parts;
  for (std::size_t k = 0; k < walls.size(); ++k) {
    const std::string& name = walls[k].name;
    if (name.empty()) continue;
    const auto& [pressure, viscous] = loads[k];
    add_wrench(sums, name, {pressure.force + viscous.force, pressure.torque + viscous.torque}, dim);
    add_wrench(parts, name + "_pressure", pressure, dim);
    add_wrench(parts, name + "_viscous", viscous, dim);
  }
  sums.insert(sums.end(), parts.begin(), parts.end());
  return sums;
}

}  // namespace sphi::solver
