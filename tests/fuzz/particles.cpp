// Any bytes are either particles with finite columns of one length, or an InputError. They are
// read as VTU if they start with '<'.
#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <sphi/error.hpp>

#include "solver/files/particle_rows.hpp"

namespace {

/// The reader takes a path, and goes by its ending.
std::filesystem::path file_with(std::string_view bytes) {
  static const int memory = ::memfd_create("input", 0);
  const std::filesystem::path link = bytes.starts_with('<') ? "input.vtu" : "input.txt";
  std::filesystem::remove(link);
  std::filesystem::create_symlink("/proc/self/fd/" + std::to_string(memory), link);
  if (::ftruncate(memory, 0) != 0 || ::pwrite(memory, bytes.data(), bytes.size(), 0) < 0)
    std::abort();
  return link;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    const auto rows = sphi::solver::read_particle_rows({file_with({data, size})}, 2);
    if (rows.size() > 0 && rows.place(rows.size() - 1).empty()) std::abort();
    for (const auto& column : rows.columns) {
      const auto is_finite = [](double value) { return std::isfinite(value); };
      if (column.second.size() != rows.size() || !std::ranges::all_of(column.second, is_finite))
        std::abort();
    }
  } catch (const sphi::InputError&) {
  }
  return 0;
}
