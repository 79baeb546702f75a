#pragma once

#include "validation/pictures/scene.hpp"

namespace sphi::validation {

/// What a run has written so far. It needs none of the case's input files. Throws InputError.
class RunFolder {
 public:
  explicit RunFolder(std::filesystem::path folder);

  std::size_t snapshots() const { return snapshots_; }
  std::size_t snapshot_nearest(double time) const;
  Scene scene(std::size_t snapshot) const;

  /// Columns of "history", "probes" or "forces" against time. Without names: the kinetic energy,
  /// every probe, or the components of each wall's force.
  support::Plot curves(const std::string& file, std::vector<std::string> columns) const;

 private:
  std::filesystem::path folder_;
  std::size_t snapshots_ = 0;
  int dim_ = 0;
  double spacing_ = 0;
};

}  // namespace sphi::validation
