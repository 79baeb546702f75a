#pragma once

#include <filesystem>
#include <variant>

#include "solver/base/geometry.hpp"
#include "solver/case/field.hpp"

namespace sphi::solver {

struct Sphere {
  Point center{};
  double radius = 0;
};

/// A region as a case file gives it: a box, a sphere, where a formula is above zero, or the
/// particles of a CSV file.
using Shape = std::variant<Box, Sphere, Field, std::filesystem::path>;

}  // namespace sphi::solver
