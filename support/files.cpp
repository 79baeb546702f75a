#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sphi/error.hpp>
#include <sstream>
#include <system_error>

namespace sphi::support {
namespace {

std::string last_system_error() { return std::generic_category().message(errno); }

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  if (std::filesystem::is_directory(path)) {
    throw InputError(fmt::format("{}: is a folder, not a file", path.string()));
  }
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("{}: {}", path.string(), last_system_error()));
  std::ostringstream buffer;
  buffer << file.rdbuf();
  return std::move(buffer).str();
}

std::string read_text(const std::filesystem::path& path) {
  std::string text = read_bytes(path);
  std::erase(text, '\r');
  return text;
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  const std::string partial = path.string() + ".partial";
  const int descriptor = ::open(partial.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  const bool whole = descriptor >= 0 && write_all(descriptor, bytes) && ::fsync(descriptor) == 0 &&
                     ::rename(partial.c_str(), path.c_str()) == 0;
  const std::string cause = last_system_error();
  if (descriptor >= 0) ::close(descriptor);
  if (whole) return;
  ::unlink(partial.c_str());
  throw RunError(fmt::format("cannot write {}: {}", path.string(), cause));
}

void make_folder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw RunError(fmt::format("cannot create {}: {}", path.string(), error.message()));
}

}  // namespace sphi::support
