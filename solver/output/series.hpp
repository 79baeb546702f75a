#pragma once

#include <filesystem>
#include <fstream>

#include "solver/output/diagnostics.hpp"

namespace sphi::solver {

/// A CSV file that grows by one row at a time. A value that is not a number leaves its cell empty.
class SeriesFile {
 public:
  explicit SeriesFile(std::filesystem::path path);

  /// The first row also gives the header. Throws RunError.
  void append(const NamedValues& row);

  std::uint64_t bytes() const { return bytes_; }

 private:
  std::filesystem::path path_;
  std::ofstream file_;
  std::uint64_t bytes_ = 0;
};

}  // namespace sphi::solver
