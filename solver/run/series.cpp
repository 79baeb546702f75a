#include "solver/run/series.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <fstream>
#include <sphi/error.hpp>

#include "support/csv.hpp"

namespace sphi::solver {

void SeriesFile::require_length(const std::filesystem::path& path, std::uint64_t bytes) {
  std::error_code error;
  if (bytes > 0 && (std::filesystem::file_size(path, error) < bytes || error)) {
    throw InputError(path.string() + ": is missing, or shorter than the checkpoint records");
  }
}

SeriesFile::SeriesFile(std::filesystem::path path, std::uint64_t keep)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "abe"), std::fclose), bytes_(keep) {
  if (!file_ || !cut_to_whole_rows()) fail();
  std::setvbuf(file_.get(), nullptr, _IONBF, 0);
  std::ifstream kept(path_);
  if (std::getline(kept, kept_header_)) kept_header_ += ",";
}

bool SeriesFile::cut_to_whole_rows() const {
  return ::ftruncate(::fileno(file_.get()), static_cast<off_t>(bytes_)) == 0;
}

void SeriesFile::fail() const {
  const std::string cause = std::generic_category().message(errno);
  if (file_) cut_to_whole_rows();
  throw RunError(fmt::format("cannot write {}: {}", path_.string(), cause));
}

void SeriesFile::append(const NamedValues& row) {
  std::string header;
  std::string cells;
  for (const auto& [name, value] : row) {
    header += support::csv_cell(name) + ",";
    cells += std::isnan(value) ? "," : fmt::format("{},", value);
    if (header == kept_header_) break;
  }
  header.back() = cells.back() = '\n';
  const std::string text = bytes_ == 0 ? header + cells : cells;
  if (std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size()) fail();
  bytes_ += text.size();
}

std::uint64_t SeriesFile::sync() const {
  if (::fsync(::fileno(file_.get())) != 0) fail();
  return bytes_;
}

}  // namespace sphi::solver
