#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sphi::filters {

/// A filter pair w, φ_n and its slopes, sampled for h = 1 at rising q from 0 to the support.
struct FilterTable {
  std::string kernel;  ///< the kernel's name or formula
  int dim = 0;
  int order = 0;  ///< n of φ_n
  double support = 0;
  std::vector<double> q, w, dw_dq, phi, dphi_dq;
};

/// Reads a table file and checks it. Throws InputError.
FilterTable read_table(const std::filesystem::path& path);

/// The text of a table file. It reads back as the same doubles.
std::string to_csv(const FilterTable& table);

}  // namespace sphi::filters
