#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sphi::solver {

/// The points of a VTK unstructured grid and their arrays, with its pieces joined.
struct PointArrays {
  struct Array {
    std::size_t components = 1;
    std::vector<double> values;  ///< point after point
  };
  std::size_t points = 0;
  std::map<std::string, Array> arrays;  ///< "Points" are the positions
  std::optional<double> time;
};

/// Reads text, inline and appended data, raw or in base64, plain or compressed by zlib, in either
/// byte order. Throws InputError, without the file's name.
PointArrays parse_vtu(std::string_view bytes);

}  // namespace sphi::solver
