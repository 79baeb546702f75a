// The keys of the things that a case places in its domain.
#include "solver/case/read_bodies.hpp"

#include <fmt/format.h>

#include <set>

#include "solver/case/read_shape.hpp"

namespace sphi::solver {
namespace {

void read_blocks(Section& root, Settings& settings) {
  for (Section& section : root.sections(
           "block",
           with_shape_keys({"jitter", "seed", "velocity", "pressure", "density", "hydrostatic"}))) {
    Block& block = settings.blocks.emplace_back();
    block.place = section.place();
    block.shape = read_shape(section, settings.domain);
    block.jitter = section.number("jitter", {0, 0.5}, 0.0);
    block.seed = static_cast<std::uint64_t>(
        section.integer("seed", {0, 1e9}, static_cast<int>(settings.blocks.size())));
    block.velocity = section.vector_field("velocity");
    block.pressure_is_auto =
        std::holds_alternative<ParticleFile>(block.shape) && section.is_auto("pressure");
    if (!block.pressure_is_auto) block.pressure = section.field("pressure");
    if (section.has("density")) block.density = section.field("density");
    block.hydrostatic = section.flag("hydrostatic");
  }
  if (settings.blocks.empty()) root.refuse("block", "is missing: the case has no fluid");
}

std::optional<WallMotion> read_motion(Section& section, const Settings& settings) {
  const int dim = settings.domain.dim;
  const Section::Keys keys{"displacement", "angle", "motion"};
  const auto first = std::ranges::find_if(keys, [&](const auto& key) { return section.has(key); });
  if (section.has("axis") && (dim < 3 || !(section.has("angle") || section.has("motion")))) {
    section.refuse("axis", "applies only to an angle in a 3D case");
  }
  if (first == keys.end()) return std::nullopt;
  if (settings.method.remesh) {
    section.refuse(*first, "a wall cannot move with method.remesh, whose lattice stands still");
  }
  WallMotion motion;
  motion.place = section.place(*first);
  if (section.has("motion")) {
    if (*first != "motion") section.refuse("motion", "give either a table, or formulas");
    motion.table = section.path("motion");
  }
  if (section.has("displacement")) motion.displacement = section.vector_field("displacement");
  if (section.has("angle")) {
    if (dim == 1) section.refuse("angle", "a wall cannot turn in 1D");
    motion.angle = section.field("angle");
  }
  if (motion.angle.varies_in_space() ||
      std::ranges::any_of(motion.displacement.component, &Field::varies_in_space)) {
    section.refuse(motion.angle.varies_in_space() ? "angle" : "displacement",
                   "a wall moves as a whole, so this may depend on t alone");
  }
  if (dim == 3 && (section.has("angle") || section.has("motion"))) {
    const Point axis = section.point("axis", motion.axis);
    if (norm(axis) == 0) section.refuse("axis", "has no direction");
    motion.axis = unit(axis);
  }
  return motion;
}

std::string read_wall_name(Section& section, std::span<const Wall> walls) {
  if (!section.has("name")) return "";
  std::string name = section.text("name");
  if (name.empty()) section.refuse("name", "is empty");
  for (const Wall& other : walls) {
    for (const char* part : {"", "_pressure", "_viscous", "_torque"}) {
      if (other.name.empty() || (name != other.name + part && name + part != other.name)) continue;
      section.refuse("name", fmt::format("forces.csv has such columns for '{}'", other.name));
    }
  }
  return name;
}

void read_walls(Section& root, Settings& settings) {
  for (Section& section :
       root.sections("wall", with_shape_keys({"solid", "slip", "velocity", "name", "pivot",
                                              "displacement", "angle", "axis", "motion"}))) {
    Wall& wall = settings.walls.emplace_back();
    wall.place = section.place();
    wall.shape = read_shape(section, settings.domain);
    wall.solid_outside = section.choice<bool>("solid", {{"inside", false}, {"outside", true}});
    if (wall.solid_outside && std::holds_alternative<ParticleFile>(wall.shape)) {
      section.refuse("solid", "a file lists the wall's own particles, so its solid is inside");
    }
    wall.slip = section.flag("slip");
    wall.velocity = section.vector_field("velocity");
    wall.name = read_wall_name(section, settings.walls);
    wall.motion = read_motion(section, settings);
    if (wall.motion || !wall.name.empty() || section.has("pivot")) {
      wall.pivot = section.point("pivot", Point{});
    }
  }
}

void read_probes(Section& root, Settings& settings) {
  using Quantity = Probe::Quantity;
  std::set<std::string> columns{"time"};
  int number = 0;
  for (Section& section :
       root.sections("probe", {"name", "quantity", "at", "from", "to", "points", "wall"})) {
    const std::string name = section.text("name", fmt::format("probe{}", ++number));
    const auto quantity = section.choice<Quantity>("quantity", {{"pressure", Quantity::pressure},
                                                                {"velocity", Quantity::velocity},
                                                                {"height", Quantity::height}});
    std::optional<std::size_t> carrier;
    if (section.has("wall")) {
      const std::string wall = section.text("wall");
      const auto found = std::ranges::find(settings.walls, wall, &Wall::name);
      if (wall.empty() || found == settings.walls.end()) {
        section.refuse("wall", fmt::format("no wall has the name '{}'", wall));
      }
      carrier = found - settings.walls.begin();
    }
    const auto point = [&](const std::string& key) {
      const Point x = section.point(key);
      if (!settings.domain.holds(x, settings.domain.spacing)) {
        section.refuse(key, "lies outside the domain");
      }
      return x;
    };
    const auto add = [&](const std::string& column, const Point& x) {
      if (!columns.insert(quantity == Quantity::velocity ? column + "_x" : column).second) {
        section.refuse("name", fmt::format("probes.csv has a column '{}' already", column));
      }
      settings.probes.push_back({column, quantity, x, carrier});
    };
    if (!section.has("from") && !section.has("to") && !section.has("points")) {
      add(name, point("at"));
      continue;
    }
    if (section.has("at")) section.refuse("at", "give either at, or from, to and points");
    const Point from = point("from");
    const Point to = point("to");
    const int points = section.integer("points", {2, 10000}, 21);
    for (int k = 0; k < points; ++k) {
      add(fmt::format("{}_{}", name, k), from + k / (points - 1.0) * (to - from));
    }
  }
}

}  // namespace

void read_bodies(Section& root, Settings& settings) {
  read_blocks(root, settings);
  read_walls(root, settings);
  read_probes(root, settings);
}

}  // namespace sphi::solver
