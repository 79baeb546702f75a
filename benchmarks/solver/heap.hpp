#pragma once

#include <malloc.h>

namespace sphi::solver {

inline double heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

}  // namespace sphi::solver
