#pragma once

#include <algorithm>

namespace sphi::solver {

/// Finds how many threads the machine has room for. OpenMP's threads spin while they wait, so two
/// that share a core wait out each other's turns, and a run becomes twenty times slower. Threads
/// are given up while such stalls take a third of the time, and are tried again one by one:
/// soon after a single stall, and less often while each try fails.
class BackOff {
 public:
  int threads(int wanted) const { return std::max(wanted - given_up_, 1); }

  /// After each loop: the threads that it had, and how long the calling thread worked in it and
  /// waited for the others, in seconds.
  void record(int team, double worked, double waited) {
    elapsed_ += worked + waited;
    if (waited > std::max(worked, shortest_turn)) stalled_ += waited;
    if (elapsed_ < window) return;
    calm_ += elapsed_;
    if (team > 1 && stalled_ > elapsed_ / 3) {
      given_up_ += std::max(team / 4, 1);
      retry_after_ = calm_ > 2 * longest_pause ? window : std::min(2 * retry_after_, longest_pause);
      calm_ = 0;
    } else if (given_up_ > 0 && calm_ > retry_after_) {
      --given_up_;
      calm_ = 0;
    }
    elapsed_ = stalled_ = 0;
  }

 private:
  static constexpr double shortest_turn = 5e-4;  ///< that a scheduler gives a thread
  static constexpr double window = 0.02;
  static constexpr double longest_pause = 0.5;

  int given_up_ = 0;
  double retry_after_ = window;
  double elapsed_ = 0, stalled_ = 0;  ///< in this window
  double calm_ = 0;                   ///< since the last change
};

}  // namespace sphi::solver
