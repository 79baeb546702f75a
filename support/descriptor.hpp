#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>

namespace sphi::support {

/// An open file of the system. It is negative if opening failed, and errno then says why.
class Descriptor {
 public:
  Descriptor(const std::filesystem::path& path, int flags, mode_t mode = 0666)
      : number_(::open(path.c_str(), flags | O_CLOEXEC, mode)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  int operator*() const { return number_; }

 private:
  int number_;
};

}  // namespace sphi::support
