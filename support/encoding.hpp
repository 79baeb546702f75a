#pragma once

#include <string>
#include <string_view>

namespace sphi::support {

/// U+FFFD. It stands for each byte of a legacy code page, since no file says which page it is in.
inline constexpr std::string_view unknown_character = "\xEF\xBF\xBD";

/// The text with the unknown character for each byte that is not UTF-8, as a path may have.
std::string as_utf8(std::string bytes);

/// UTF-8, UTF-16 or UTF-32 with any line ends, as UTF-8 with "\n" and no byte-order mark.
/// Throws InputError if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& file_name);

}  // namespace sphi::support
