#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sphi::support {

/// The text that append_checksum() appends for this CRC-32.
std::string checksum_ending(std::uint32_t crc);

/// Appends "crc32:" and the eight hexadecimal digits of the bytes' CRC-32.
void append_checksum(std::string& bytes);

/// The bytes before such an ending; nothing if it is missing or wrong.
std::optional<std::string_view> checked_bytes(std::string_view bytes);

}  // namespace sphi::support
