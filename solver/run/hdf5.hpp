#pragma once

#include <cstdint>
#include <span>
#include <sphi/error.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::solver {

/// An HDF5 file held in memory, so that the disk sees one atomic write and HDF5 never a full disk.
/// Values are datasets of double, std::uint32_t, std::uint64_t, int or char.
/// Every failure is a RunError.
class Hdf5Image {
 public:
  /// An empty file.
  Hdf5Image();
  explicit Hdf5Image(std::string_view bytes);
  Hdf5Image(const Hdf5Image&) = delete;
  Hdf5Image& operator=(const Hdf5Image&) = delete;
  ~Hdf5Image();

  template <class Value>
  void write(const std::string& name, std::span<const Value> values, std::size_t columns = 1);

  bool has(const std::string& name) const;

  template <class Value>
  std::vector<Value> read(const std::string& name) const;

  template <class Value>
  Value read_one(const std::string& name) const {
    const std::vector<Value> values = read<Value>(name);
    if (values.size() != 1) throw RunError(name + " is not one number");
    return values[0];
  }

  /// Writes or reads a number, a vector or a string.
  template <class Item>
  void store(const std::string& name, const Item& item) {
    if constexpr (std::is_arithmetic_v<Item>) {
      write<Item>(name, {&item, 1});
    } else {
      write<typename Item::value_type>(name, item);
    }
  }

  template <class Item>
  void load(const std::string& name, Item& item) const {
    if constexpr (std::is_arithmetic_v<Item>) {
      item = read_one<Item>(name);
    } else {
      const auto values = read<typename Item::value_type>(name);
      item.assign(values.begin(), values.end());
    }
  }

  std::string bytes() const;

 private:
  std::int64_t file_;
};

}  // namespace sphi::solver
