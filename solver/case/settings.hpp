#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <sphi/solver/case.hpp>
#include <string>
#include <vector>

#include "solver/case/field.hpp"
#include "solver/geometry.hpp"
#include "solver/physics.hpp"

namespace sphi::solver {

/// Where the filter table comes from: a file, or a kernel to build it from.
struct FilterSource {
  std::filesystem::path table;
  std::string kernel;
  std::optional<double> support;
  bool order_given = false;
  std::string place;
};

/// A body of fluid at t = 0: a lattice in a box, or the rows of a CSV file.
struct Block {
  Box box;
  std::filesystem::path file;
  double jitter = 0;
  std::uint64_t seed = 0;
  VectorField velocity;
  Field pressure;
  std::optional<Field> density;
  std::string place;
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

/// A case file, checked, with every default filled in.
struct Settings {
  std::string title;
  Domain domain;
  std::string domain_place;
  Fluid fluid;
  VectorField body_force;
  Method method;
  FilterSource filter;
  std::vector<Block> blocks;
  std::optional<Sources> source;
  ExactSolution exact;
  double end_time = 0;
  double cfl = 0;
  double output_interval = 0;
  std::uint64_t sample_steps = 1;
  std::string toml;  ///< all of the above as a case file
};

const Settings& settings_of(const Case& source);

}  // namespace sphi::solver
