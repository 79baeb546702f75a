#pragma once

#include <cstdint>
#include <span>
#include <sphi/error.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// An open HDF5 file. Values are datasets of double, std::uint32_t, std::uint64_t, int or char.
/// Every failure is a RunError. If several ranks write one file, each must make every call.
class Hdf5File {
 public:
  /// Takes over an identifier from H5Fcreate or H5Fopen.
  explicit Hdf5File(std::int64_t id, const Exchange& exchange = Exchange::alone());
  Hdf5File(const Hdf5File&) = delete;
  Hdf5File& operator=(const Hdf5File&) = delete;
  ~Hdf5File();

  /// Values that all ranks have.
  template <class Value>
  void write(const std::string& name, std::span<const Value> values, std::size_t columns = 1) {
    const std::size_t rows = values.size() / columns;
    write_range(name, values.first(exchange_.leads() ? values.size() : 0), columns, 0, rows);
  }

  /// The rows of one rank after another.
  template <class Value>
  void write_rows(const std::string& name, std::span<const Value> values, std::size_t columns = 1) {
    const std::size_t rows = values.size() / columns;
    const std::uint64_t first = exchange_.count_before(rows);
    write_range(name, values, columns, first, exchange_.count(rows));
  }

  /// This rank's even share of the rows.
  template <class Value>
  std::vector<Value> read_rows(const std::string& name) const {
    return read_share<Value>(name, exchange_);
  }

  void flush() const;

  bool has(const std::string& name) const;

  template <class Value>
  std::vector<Value> read(const std::string& name) const {
    return read_share<Value>(name, Exchange::alone());
  }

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

 protected:
  std::int64_t id() const { return file_; }

 private:
  template <class Value>
  void write_range(const std::string& name, std::span<const Value> values, std::size_t columns,
                   std::uint64_t first_row, std::uint64_t rows);
  template <class Value>
  std::vector<Value> read_share(const std::string& name, const Exchange& readers) const;

  std::int64_t file_;
  const Exchange& exchange_;
};

/// One that is held in memory, so that the disk sees one atomic write and HDF5 never a full disk.
class Hdf5Image : public Hdf5File {
 public:
  /// An empty file.
  Hdf5Image();
  explicit Hdf5Image(std::string_view bytes);

  std::string bytes() const;
};

}  // namespace sphi::solver
