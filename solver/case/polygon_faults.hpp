#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// Why these vertices make no simple polygon, if they do not.
std::optional<std::string> polygon_fault(const std::vector<Point>& vertices);

}  // namespace sphi::solver
