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
  std::optional<Field> density;
  bool hydrostatic = false;
  std::string place;
};

struct Wall {
  Shape shape;
  bool solid_outside = false;  ///< a tank, not an obstacle
  bool slip = false;
  VectorField velocity;
  std::string place;
};

/// One point of a probe; a line has several.
struct Probe {
  enum class Quantity { pressure, velocity, height };

  std::string name;
  Quantity quantity;
  Point at;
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
  std::vector<Probe> probes;
  std::optional<Sources> source;
  ExactSolution exact;
  double end_time = 0;
  double cfl = 0;
  double output_interval = 0;
  std::uint64_t sample_steps = 1;
  double checkpoint_seconds = 0;
  std::string toml;  ///< all of the above as a case file

  /// Whether `sph` has p = p(ρ) throughout. Otherwise it integrates the slope of that curve.
  bool stays_on_tait_curve() const {
    return method.scheme.tait && !source && std::ranges::none_of(blocks, [](const Block& block) {
             return block.density || std::holds_alternative<ParticleFile>(block.shape);
           });
  }

  bool has_free_surface() const { return method.free_surface.value_or(false); }

  Discretization discretization(FilterPair filters) const {
    return {domain, fluid, method, std::move(filters), stays_on_tait_curve(), !walls.empty()};
  }
};

const Settings& settings_of(const Case& source);

}  // namespace sphi::solver
