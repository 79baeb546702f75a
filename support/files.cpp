#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <sphi/error.hpp>
#include <system_error>
#include <tuple>

#include "support/descriptor.hpp"
#include "support/encoding.hpp"
#include "support/machine.hpp"

namespace sphi::support {
namespace {

std::string last_system_error() { return std::generic_category().message(errno); }

[[noreturn]] void fail_writing(const std::filesystem::path& path) {
  throw RunError(fmt::format("cannot write {}: {}", path.string(), last_system_error()));
}

void write_all(const Descriptor& file, std::span<const std::string_view> pieces,
               const std::filesystem::path& name) {
  if (*file < 0) fail_writing(name);
  for (std::string_view bytes : pieces) {
    while (!bytes.empty()) {
      const ssize_t written = ::write(*file, bytes.data(), bytes.size());
      if (written < 0 && errno != EINTR) fail_writing(name);
      if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
  }
}

/// Such as /proc/self/fd/1, to which /dev/stdout leads. Its owner writes to that file too.
bool names_open_file(const std::filesystem::path& path) {
  std::error_code absent;
  const std::string folder = std::filesystem::canonical(path.parent_path(), absent);
  return folder == "/dev/fd" || (folder.starts_with("/proc/") && folder.ends_with("/fd"));
}

/// What a chain of symbolic links leads to. It need not exist.
std::filesystem::path end_of_links(std::filesystem::path path) {
  std::error_code error;
  for (int links = 0; is_symlink(path, error) && !names_open_file(path); ++links) {
    errno = ELOOP;
    if (links == 40) fail_writing(path);
    path = path.parent_path() / read_symlink(path);
  }
  return path;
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
  // Each reader makes at least one copy.
  if (size > 16 * mebibyte)
    require_memory(path.string() + ": the file", 3.0 * static_cast<double>(size));

  // Without O_NONBLOCK, opening a pipe that nothing writes to would wait for ever.
  const Descriptor file(path, O_RDONLY | O_NONBLOCK);
  if (*file < 0) throw refusal(last_system_error());
  ::fcntl(*file, F_SETFL, 0);
  std::string bytes;
  bytes.reserve(size);
  std::string chunk(65536, '\0');
  while (const ssize_t count = ::read(*file, chunk.data(), chunk.size())) {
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

std::filesystem::path partial_of(const std::filesystem::path& path) {
  return end_of_links(path) += ".partial";
}

void write_partial(const std::filesystem::path& path, std::span<const std::string_view> pieces) {
  const std::filesystem::path partial = partial_of(path);
  struct stat old {};
  const bool replaces = ::stat(path.c_str(), &old) == 0;
  ::unlink(partial.c_str());
  const Descriptor file(partial, O_WRONLY | O_CREAT | O_EXCL, replaces ? 0600 : 0666);
  write_all(file, pieces, path);
  if (replaces) {
    // Only root may give a file away, and some file systems have no modes.
    if (::fchown(*file, old.st_uid, old.st_gid) != 0) std::ignore = ::fchown(*file, -1, old.st_gid);
    ::fchmod(*file, old.st_mode & 0777U);
  }
  if (::fsync(*file) != 0) fail_writing(path);
}

void replace_by_partial(const std::filesystem::path& path) {
  const std::filesystem::path target = std::filesystem::absolute(end_of_links(path));
  if (::rename(partial_of(path).c_str(), target.c_str()) != 0) fail_writing(path);
  // Until then, a power cut could undo the renaming. Not every file system can sync a folder.
  const Descriptor folder(target.parent_path(), O_RDONLY | O_DIRECTORY);
  if (*folder >= 0 && ::fsync(*folder) != 0 && errno == EIO) fail_writing(path);
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  write_pieces(path, {&bytes, 1});
}

void write_pieces(const std::filesystem::path& path, std::span<const std::string_view> pieces) {
  struct stat status {};
  const bool is_special = ::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
  if (is_special || names_open_file(end_of_links(path))) {
    return write_all(Descriptor(path, O_WRONLY | O_APPEND | O_NOCTTY), pieces, path);
  }
  try {
    write_partial(path, pieces);
    replace_by_partial(path);
  } catch (const RunError&) {
    ::unlink(partial_of(path).c_str());
    throw;
  }
}

void make_folder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) throw RunError(fmt::format("cannot create {}: {}", path.string(), error.message()));
}

}  // namespace sphi::support
