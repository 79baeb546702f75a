#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "validation/curve.hpp"

namespace sphi::validation {

/// Published curves by name: those that the program carries, and those of a user's folder, which
/// take their place. reference_data.cpp lists the names.
class ReferenceData {
 public:
  /// Reads and checks every known file of the folder. Throws InputError.
  explicit ReferenceData(const std::optional<std::filesystem::path>& folder = {});

  std::optional<Curve> find(const std::string& name) const;
  /// Changes with the curve's numbers; "absent" without them.
  std::string checksum(const std::string& name) const;
  /// Whether the program has a curve without any file.
  static bool is_carried(const std::string& name);
  /// The file that holds a curve.
  static std::string file_of(const std::string& name);

 private:
  std::map<std::string, Curve> curves_;
};

/// The short tables that the program carries.
std::map<std::string, Curve> carried_curves();

}  // namespace sphi::validation
