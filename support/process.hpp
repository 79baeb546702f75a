#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sphi::support {

struct ProcessResult {
  /// The exit status, or 128 + the signal that ended it. It is −1 where SIGCHLD is ignored, since
  /// the system then keeps none.
  int status = 0;
  std::string out, err;
};

/// Where PATH has a program of this name.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// Runs a program (a path, or a name on PATH) with its arguments and no shell, and waits for it.
/// Its standard output goes to `output_file` if one is given. Throws RunError if it cannot start.
ProcessResult run_process(std::vector<std::string> command, std::string_view input = {},
                          const std::filesystem::path& output_file = {});

}  // namespace sphi::support
