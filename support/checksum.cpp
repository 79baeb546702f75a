#include "support/checksum.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>

namespace sphi::support {

std::string checksum_ending(std::uint32_t crc) { return fmt::format("crc32:{:08x}", crc); }

std::string checksum_of(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return checksum_ending(crc.checksum());
}

std::optional<std::string_view> checked_bytes(std::string_view bytes) {
  const std::size_t ending = checksum_ending(0).size();
  if (bytes.size() < ending) return std::nullopt;
  const std::string_view body = bytes.substr(0, bytes.size() - ending);
  return bytes.ends_with(checksum_of(body)) ? std::optional(body) : std::nullopt;
}

}  // namespace sphi::support
