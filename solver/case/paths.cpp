#include "solver/case/paths.hpp"

#include <fmt/format.h>

#include <charconv>

#include "support/encoding.hpp"

namespace sphi::solver {

std::filesystem::path full_path(const std::filesystem::path& path) {
  std::filesystem::path full;
  for (const std::filesystem::path& part : std::filesystem::absolute(path)) {
    // ".." leads out of the folder that a link names, not out of the link's own.
    std::error_code error;
    if (part == ".." && is_symlink(full, error) && exists(full, error)) full = canonical(full);
    if (part != ".") full = part == ".." ? full.parent_path() : full / part;
  }
  return full;
}

std::string path_as_text(const std::filesystem::path& path) {
  if (support::as_utf8(path).find(support::unknown_character) == std::string::npos) return path;
  std::string uri = "file://";
  for (const char c : path.string()) {
    const auto byte = static_cast<unsigned char>(c);
    uri += byte > '%' && byte < 127 ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

std::filesystem::path path_from_text(const std::string& text) {
  if (!text.starts_with("file:///")) return text;
  std::string path;
  for (std::size_t k = text.find("///") + 2; k < text.size(); ++k) {
    unsigned char byte = 0;
    const bool is_escape =
        text[k] == '%' && k + 2 < text.size() &&
        std::from_chars(&text[k + 1], &text[k + 3], byte, 16).ptr == &text[k + 3];
    path += is_escape ? static_cast<char>(byte) : text[k];
    if (is_escape) k += 2;
  }
  return path;
}

}  // namespace sphi::solver
