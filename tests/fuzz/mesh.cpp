// Any bytes are, in each format, either a file for Assimp that we would pass on unchanged, or an
// InputError.
#include <cstdlib>
#include <sphi/error.hpp>

#include "solver/shapes/mesh_formats.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using sphi::solver::plain_mesh_bytes;
  for (const std::string format : {"stl", "obj", "ply"}) {
    try {
      const std::string plain = plain_mesh_bytes({data, size}, format);
      // A PLY file gains a line end each time.
      if (format != "ply" && plain_mesh_bytes(plain, format) != plain) std::abort();
    } catch (const sphi::InputError&) {
    }
  }
  return 0;
}
