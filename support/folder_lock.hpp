#pragma once

#include <optional>

#include "support/descriptor.hpp"

namespace sphi::support {

/// Keeps other runs out of a folder while it lives. The system frees it if the process is killed.
class FolderLock {
 public:
  /// Throws InputError if another holds it. A folder that cannot be locked stays open to all.
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  std::filesystem::path path_;
  std::optional<Descriptor> file_;
};

}  // namespace sphi::support
