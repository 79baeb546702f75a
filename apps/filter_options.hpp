#pragma once

#include <string>

#include "apps/command.hpp"

namespace sphi::apps {

/// The options that choose a filter pair w, φ_n.
struct FilterOptions {
  std::string kernel = "wendland-c6";
  int dim = 2;
  int order = 1;

  void add_to(Command& command) {
    command.option("--kernel", kernel, "The kernel w; 'sphi kernels' lists them")
        .value_name("NAME");
    command.option("--dim", dim, "Dimensions of space").range(1, 3);
    command.option("--order", order, "Order n of the deconvolution filter phi_n").range(0);
  }
};

}  // namespace sphi::apps
