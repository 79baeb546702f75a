#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <sphi/solver/case.hpp>
#include <string>
#include <vector>

#include "solver/base/discretization.hpp"
#include "solver/case/shape.hpp"

namespace sphi::solver {

/// Where the filter table comes from: a file, or a kernel to build it from.
struct FilterSource {
  std::filesystem::path table;
  std::string kernel;
  std::optional<double> support;
  bool order_given = false;
  std::string place;
};

/// A body of fluid at t = 0.
struct Block {
  Shape shape;
  double jitter = 0;
  std::uint64_t seed = 0;
  VectorField velocity;
  Field pressure;
  bool pressure_is_auto = false;  ///< it follows from the density in the block's file
  std::optional<Field> density;
  bool hydrostatic = false;
  std::string place;
};

/// A rigid motion, by formulas in t or by a table.
struct WallMotion {
  VectorField displacement;
  Field angle;
  std::filesystem::path table;
  Point axis{0, 0, 1};  ///< of unit length
  std::string place;
};

struct Wall {
  Shape shape;
  bool solid_outside = false;  ///< a tank, not an obstacle
  bool slip = false;
  VectorField velocity;  ///< of its surface, beside that of its motion
  std::string place;
  std::string name{};  ///< in forces.csv
  Point pivot{};
  std::optional<WallMotion> motion{};

  bool is_at_rest() const { return !motion && velocity.is_zero(); }
};

/// A face of the domain through which the fluid passes. It gives a velocity, or else a pressure.
struct Opening {
  int axis = 0;
  Point outward{};
  double level = 0;  ///< outward · x on the face
  std::optional<VectorField> velocity{};
  Field pressure{};
  bool reflects = false;  ///< sound, so that the pressure holds at every instant
  std::string place{};

  /// Along `outward`, of the given velocity.
  double outflow_speed(const Point& x, double t) const {
    return velocity ? dot(outward, (*velocity)(x, t)) : 0;
  }
  /// How far x lies beyond the face.
  double depth(const Point& x) const { return dot(outward, x) - level; }
  Point at_depth(const Point& x, double d) const { return x + (d - depth(x)) * outward; }
};

/// One point of a probe; a line has several.
struct Probe {
  enum class Quantity { pressure, velocity, height };

  std::string name;
  Quantity quantity;
  Point at;
  std::optional<std::size_t> wall{};  ///< that carries it along
};

/// Terms added to du/dt, dρ/dt and dp/dt, for manufactured solutions.
struct Sources {
  VectorField velocity;
  Field density, pressure;
};

/// A known solution to measure the run against.
struct ExactSolution {
  std::optional<VectorField> velocity;
  std::optional<Field> pressure;
};

inline constexpr const char* remeshing_needs_closed_flow =
    "a flow with a free surface cannot be remeshed: only its particles mark the surface, and a "
    "lattice would lose it";

inline constexpr const char* openings_need_closed_flow =
    "a flow with a free surface cannot have an opening; the fluid must fill the domain, and every "
    "side must be periodic, a wall or an opening";

/// A case file, checked, with every default filled in.
struct Settings {
  std::string title;
  Domain domain;
  std::string domain_place, spacing_place, remesh_place;
  Fluid fluid;
  VectorField body_force;
  Method method;
  FilterSource filter;
  std::vector<Block> blocks;
  std::vector<Wall> walls;
  std::vector<Opening> openings;
  std::vector<Probe> probes;
  std::optional<Sources> source;
  ExactSolution exact;
  double end_time = 0;
  double cfl = 0;
  double output_interval = 0;
  std::uint64_t sample_steps = 1;
  double checkpoint_seconds = 0;
  bool writes_vorticity = false;
  std::string toml;                   ///< all of the above as a case file
  std::vector<std::string> warnings;  ///< on what setting up found doubtful

  /// Whether `sph` has p = p(ρ) throughout. Otherwise it integrates the slope of that curve.
  bool stays_on_tait_curve() const {
    return method.scheme.tait && !source && std::ranges::none_of(blocks, [](const Block& block) {
             return block.density || std::holds_alternative<ParticleFile>(block.shape);
           });
  }

  bool has_named_wall() const {
    return !std::ranges::all_of(walls, &std::string::empty, &Wall::name);
  }
  bool has_free_surface() const { return method.free_surface.value_or(false); }

  /// Whether the fluid's volume is known, and is to be held. The paper's symmetric sums are left as
  /// printed.
  bool is_sealed() const {
    const auto gives_pressure = [](const Opening& opening) { return !opening.velocity; };
    const auto sweeps_unknown_room = [](const Wall& wall) {
      return !wall.is_at_rest() && std::holds_alternative<ParticleFile>(wall.shape);
    };
    return !has_free_surface() && method.gradient != Gradient::symmetric &&
           (!source || source->density.is_zero()) &&
           std::ranges::none_of(openings, gives_pressure) &&
           std::ranges::none_of(walls, sweeps_unknown_room);
  }

  bool is_beyond_opening(const Point& x) const {
    return std::ranges::any_of(openings, [&](const Opening& one) { return one.depth(x) > 0; });
  }

  /// The domain, with room beyond each opening for the walls that line its buffer.
  Domain domain_with_buffers() const {
    Domain wider = domain;
    const double room = std::ceil(2 * method.h_ratio) * domain.spacing;
    for (const Opening& one : openings) {
      wider.box.include(one.at_depth(domain.box.center(), room));
    }
    return wider;
  }

  Discretization discretization(FilterPair filters) const {
    return {
        domain,           fluid, method, std::move(filters), stays_on_tait_curve(), !walls.empty(),
        !openings.empty()};
  }
};

const Settings& settings_of(const Case& source);

}  // namespace sphi::solver
