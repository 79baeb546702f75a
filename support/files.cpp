#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <sphi/error.hpp>
#include <system_error>

#include "support/encoding.hpp"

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

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(fmt::format("{}: {}", path.string(), cause));
  };
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) throw refusal(last_system_error());
  const bool is_pipe = S_ISFIFO(status.st_mode);
  if (S_ISDIR(status.st_mode)) throw refusal("is a folder, not a file");
  if (!is_pipe && !S_ISREG(status.st_mode)) throw refusal("is a device, not a file");
  if (is_pipe) limit = std::min(limit, 64 * mebibyte);
  const std::string too_large = fmt::format("is larger than the limit of {} MiB", limit / mebibyte);
  const auto size = static_cast<std::size_t>(status.st_size);
  if (size > limit) throw refusal(too_large);

  // Without O_NONBLOCK, opening a pipe that nothing writes to would wait for ever.
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) throw refusal(last_system_error());
  const std::unique_ptr<const int, void (*)(const int*)> closer(&descriptor,
                                                                [](const int* d) { ::close(*d); });
  ::fcntl(descriptor, F_SETFL, 0);
  std::string bytes;
  bytes.reserve(size);
  std::string chunk(65536, '\0');
  while (const ssize_t count = ::read(descriptor, chunk.data(), chunk.size())) {
    if (count < 0 && errno != EINTR) throw refusal(last_system_error());
    if (count > 0) bytes.append(chunk, 0, static_cast<std::size_t>(count));
    if (bytes.size() > limit) throw refusal(too_large);
  }
  if (is_pipe && bytes.empty()) throw refusal("is a pipe that nothing writes to");
  return bytes;
}

std::string read_text(const std::filesystem::path& path, std::size_t limit) {
  return decode_text(read_bytes(path, limit), path.string());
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
