#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::solver {

/// An HDF5 file held in memory, so that the disk sees one atomic write and HDF5 never a full disk.
/// Values are datasets of double, std::uint32_t, std::uint64_t or char, each under a checksum.
class Hdf5Image {
 public:
  /// An empty file.
  Hdf5Image();
  Hdf5Image(const Hdf5Image&) = delete;
  Hdf5Image& operator=(const Hdf5Image&) = delete;
  ~Hdf5Image();

  template <class Value>
  void write(const std::string& name, std::span<const Value> values, std::size_t columns = 1);

  template <class Value>
  void write_one(const std::string& name, Value value) {
    write<Value>(name, {&value, 1});
  }

  std::string bytes() const;

 private:
  std::int64_t file_;
};

}  // namespace sphi::solver
