#pragma once

#include "validation/study.hpp"

namespace sphi::validation {

/// A case with an exact solution, at several values of its constant N.
struct Sweep {
  std::string case_name;
  std::vector<double> resolutions;
  Overrides overrides;
  std::map<std::string, double> least_order;  ///< by variant
  /// For the largest error at any step. It is measured only for the variants named here.
  std::map<std::string, double> least_order_over_time{};
};

Overrides at_resolution(Overrides overrides, double particles);

/// Reports and plots the errors and their order. Returns each variant's finest error.
std::map<std::string, double> converge(Study& study, const Sweep& sweep,
                                       const std::vector<Variant>& variants);

}  // namespace sphi::validation
