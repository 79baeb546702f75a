#pragma once

#include <string>
#include <string_view>

namespace sphi::support {

std::string to_base64(std::string_view bytes);

/// Skips white space, and joins streams that follow one another. Throws InputError.
std::string from_base64(std::string_view text);

}  // namespace sphi::support
