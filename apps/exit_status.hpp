#pragma once

#include <cstdio>
#include <functional>
#include <iostream>
#include <new>
#include <sphi/error.hpp>

namespace sphi::apps {

/// Runs a program, prints the cause if it fails, and returns its exit status.
inline int exit_status_of(const std::function<void()>& program) {
  const auto report = [](const char* cause, int exit_status) {
    std::cerr << "sphi: error: " << cause << '\n';
    return exit_status;
  };
  try {
    program();
    if (!std::cout.flush() || std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw RunError("cannot write to standard output");
    }
    return 0;
  } catch (const InputError& error) {
    return report(error.what(), 2);
  } catch (const std::bad_alloc&) {
    return report("out of memory", 1);
  } catch (const std::exception& error) {
    return report(error.what(), 1);
  }
}

}  // namespace sphi::apps
