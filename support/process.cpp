#include "support/process.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <sphi/error.hpp>
#include <sstream>
#include <system_error>

namespace sphi::support {
namespace {

struct CloseStream {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using Stream = std::unique_ptr<std::FILE, CloseStream>;

std::string read_stream(const Stream& file) {
  std::rewind(file.get());
  std::string bytes;
  std::array<char, 4096> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
  }
  return bytes;
}

}  // namespace

std::optional<std::filesystem::path> find_program(const std::string& name) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "/usr/bin:/bin" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    const auto program = std::filesystem::path(folder.empty() ? "." : folder) / name;
    if (::access(program.c_str(), X_OK) == 0 && !is_directory(program)) return program;
  }
  return std::nullopt;
}

ProcessResult run_process(std::vector<std::string> command, std::string_view input,
                          const std::filesystem::path& output_file) {
  const auto failure = [&](int error) {
    return RunError(
        fmt::format("cannot run {}: {}", command.at(0), std::generic_category().message(error)));
  };
  // Unnamed files, unlike pipes, never fill up and block either side.
  const Stream in(std::tmpfile());
  const Stream out(output_file.empty() ? std::tmpfile() : std::fopen(output_file.c_str(), "w"));
  const Stream err(std::tmpfile());
  if (!in || !out || !err) throw failure(errno);
  if (!input.empty() && std::fwrite(input.data(), input.size(), 1, in.get()) != 1) {
    throw failure(errno);
  }
  if (std::fseek(in.get(), 0, SEEK_SET) != 0) throw failure(errno);

  std::vector<char*> argv(command.size() + 1);
  for (std::size_t k = 0; k < command.size(); ++k) argv[k] = command[k].data();
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, ::fileno(in.get()), STDIN_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, ::fileno(out.get()), STDOUT_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, ::fileno(err.get()), STDERR_FILENO);
  pid_t child = 0;
  const int error =
      ::posix_spawnp(&child, command.at(0).c_str(), &actions, nullptr, argv.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw failure(error);

  const auto result = [&](int status) {
    return ProcessResult{status, output_file.empty() ? read_stream(out) : "", read_stream(err)};
  };
  int status = 0;
  while (::waitpid(child, &status, 0) < 0) {
    if (errno == ECHILD) return result(-1);
    if (errno != EINTR) throw failure(errno);
  }
  return result(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

}  // namespace sphi::support
