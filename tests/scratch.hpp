#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <sphi/error.hpp>
#include <string>

#include "support/files.hpp"

namespace sphi::test {

/// A new temporary folder, removed with all its files when the object dies.
class Scratch {
 public:
  Scratch() {
    std::string pattern = (std::filesystem::temp_directory_path() / "sphi-XXXXXX").string();
    folder_ = ::mkdtemp(pattern.data());
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }

  std::filesystem::path write(const std::string& name, const std::string& bytes) const {
    support::write_file(folder_ / name, bytes);
    return folder_ / name;
  }

 private:
  std::filesystem::path folder_;
};

/// Matches a callable that throws an InputError whose message holds `words`.
inline auto refuses(const std::string& words) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
}

}  // namespace sphi::test
