#include "solver/run/read_vtu.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <sphi/error.hpp>

#include "solver/files/vtu.hpp"
#include "support/files.hpp"

namespace sphi::solver {
namespace {

template <class Value>
std::vector<Value> array_named(const PointArrays& file, const char* name) {
  const auto found = file.arrays.find(name);
  if (found == file.arrays.end() || found->second.components * sizeof(double) != sizeof(Value))
    throw InputError(fmt::format("it has no array '{}'", name));
  std::vector<Value> values(file.points);
  std::memcpy(values.data(), found->second.values.data(), file.points * sizeof(Value));
  return values;
}

}  // namespace

Snapshot read_vtu(const std::filesystem::path& path,
                  std::vector<std::array<double, 3>>* vorticity) {
  using Triple = std::array<double, 3>;
  const std::string bytes = support::read_bytes(path);
  try {
    const PointArrays file = parse_vtu(bytes);
    if (!file.time) throw InputError("it has no TimeValue");
    Snapshot read;
    read.time = *file.time;
    for (const double id : array_named<double>(file, "id")) read.id.push_back(std::llround(id));
    read.position = array_named<Triple>(file, "Points");
    read.velocity = array_named<Triple>(file, "velocity");
    read.pressure = array_named<double>(file, "pressure");
    read.density = array_named<double>(file, "density");
    read.mass = array_named<double>(file, "mass");
    if (vorticity != nullptr && file.arrays.contains("vorticity"))
      *vorticity = array_named<Triple>(file, "vorticity");
    return read;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} is not a snapshot as sphi run writes them: {}", path.string(),
                                 error.what()));
  }
}

}  // namespace sphi::solver
