#pragma once

#include <optional>
#include <string>
#include <vector>

#include "apps/command.hpp"

namespace sphi::apps {

/// The options that choose a filter pair w, φ_n.
struct FilterOptions {
  std::string kernel = "wendland-c6";
  int dim = 2;
  int order = 1;
  std::optional<double> support;

  std::vector<Option> add_to(Command& command) {
    return {command
                .option("--kernel", kernel,
                        "The kernel w: a name from 'sphi kernels', or a formula in q")
                .value_name("NAME|FORMULA"),
            command.option("--support", support,
                           "Radius in q of a formula (2), or of a Gaussian table (6)"),
            command.option("--dim", dim, "Dimensions of space").range(1, 3),
            command.option("--order", order, "Order n of the deconvolution filter phi_n").range(0)};
  }
};

}  // namespace sphi::apps
