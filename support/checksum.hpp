#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sphi::support {

/// "crc32:" and eight hexadecimal digits.
std::string checksum_ending(std::uint32_t crc);

/// That ending for the CRC-32 of these bytes.
std::string checksum_of(std::string_view bytes);

/// The bytes before such an ending; nothing if it is missing or wrong.
std::optional<std::string_view> checked_bytes(std::string_view bytes);

}  // namespace sphi::support
