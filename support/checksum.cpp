#include "support/checksum.hpp"

#include <fmt/core.h>

#include <boost/crc.hpp>

namespace sphi::support {
namespace {

std::string checksum_ending(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return fmt::format("crc32:{:08x}", crc.checksum());
}

}  // namespace

void append_checksum(std::string& bytes) { bytes += checksum_ending(bytes); }

std::optional<std::string_view> checked_bytes(std::string_view bytes) {
  const std::size_t ending = checksum_ending("").size();
  if (bytes.size() < ending) return std::nullopt;
  const std::string_view body = bytes.substr(0, bytes.size() - ending);
  return bytes.ends_with(checksum_ending(body)) ? std::optional(body) : std::nullopt;
}

}  // namespace sphi::support
