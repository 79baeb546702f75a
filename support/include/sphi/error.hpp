#pragma once

#include <stdexcept>

namespace sphi {

/// Bad usage or bad input. The message names the place and the cause. The program exits with 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Valid work that could not be finished: a run diverged, a disk filled. The program exits with 1.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sphi
