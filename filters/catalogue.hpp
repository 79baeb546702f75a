#pragma once

#include <string>
#include <vector>

namespace sphi::filters {

/// A built-in kernel, described for people.
struct KernelInfo {
  std::string name;
  std::string support;
  std::string table_orders;  ///< the orders n at which ∇φ_n is continuous
  std::string formula;       ///< before normalization
};

std::vector<KernelInfo> list_kernels();

}  // namespace sphi::filters
