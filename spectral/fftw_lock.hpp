#pragma once

#include <mutex>

namespace sphi::spectral {

/// FFTW's planner is not thread-safe: hold this while making or destroying a plan.
inline std::mutex& fftw_planner_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace sphi::spectral
