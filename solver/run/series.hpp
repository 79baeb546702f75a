#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>

#include "solver/run/diagnostics.hpp"

namespace sphi::solver {

/// A CSV file that grows by one row at a time. A value that is not a number leaves its cell empty.
/// A write that fails throws RunError and leaves only whole rows.
class SeriesFile {
 public:
  /// Throws InputError unless the file has at least this many bytes.
  static void require_length(const std::filesystem::path& path, std::uint64_t bytes);

  /// Goes on after the file's first `keep` bytes.
  SeriesFile(std::filesystem::path path, std::uint64_t keep);

  /// The first row also gives the header. A file that an earlier release began keeps its own
  /// columns, which are the first of the row.
  void append(const NamedValues& row);

  /// Waits until the rows are on the disk, and returns their length in bytes.
  std::uint64_t sync() const;

 private:
  bool cut_to_whole_rows() const;
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::uint64_t bytes_;
  std::string kept_header_;
};

}  // namespace sphi::solver
