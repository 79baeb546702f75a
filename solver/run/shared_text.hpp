#pragma once

#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// The text of a file to which each rank adds its part. It is the same on any number of ranks.
class SharedText {
 public:
  explicit SharedText(const Exchange& exchange) : exchange_(exchange) {}

  /// Text that all ranks know.
  void add(const std::string& text) { segments_.push_back(exchange_.leads() ? text : ""); }
  /// The bytes of one rank after another, as one stream of base64.
  void add_base64(std::string bytes);

  /// Throws RunError.
  void write(const std::filesystem::path& path) const { exchange_.write_file(path, segments_); }

  const Exchange& exchange() const { return exchange_; }

 private:
  const Exchange& exchange_;
  std::vector<std::string> segments_;
};

}  // namespace sphi::solver
