#include "solver/output/series.hpp"

#include <fmt/core.h>

#include <sphi/error.hpp>

#include "support/csv.hpp"

namespace sphi::solver {

SeriesFile::SeriesFile(std::filesystem::path path)
    : path_(std::move(path)), file_(path_, std::ios::binary) {}

void SeriesFile::append(const NamedValues& row) {
  std::string header;
  std::string cells;
  for (const auto& [name, value] : row) {
    header += support::csv_cell(name) + ",";
    cells += std::isnan(value) ? "," : fmt::format("{},", value);
  }
  header.back() = cells.back() = '\n';
  const std::string text = bytes_ == 0 ? header + cells : cells;
  if (!(file_ << text << std::flush)) {
    throw RunError(
        fmt::format("cannot write {}: {}", path_.string(), std::generic_category().message(errno)));
  }
  bytes_ += text.size();
}

}  // namespace sphi::solver
