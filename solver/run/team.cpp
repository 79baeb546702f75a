#include "solver/run/team.hpp"

#include "support/checksum.hpp"

namespace sphi::solver {

void Team::write_checked(const std::filesystem::path& path,
                         const std::function<void(Hdf5File&)>& fill) const {
  const std::string bytes = [&] {
    Hdf5Image file;
    fill(file);
    return file.bytes();
  }();
  // HDF5 ignores what follows its data, and is not safe on damaged input.
  const std::string checksum = support::checksum_of(bytes);
  support::write_pieces(path, std::array<std::string_view, 2>{bytes, checksum});
}

void Team::read_checked(const std::filesystem::path& path,
                        const std::function<void(const Hdf5File&)>& take) const {
  const std::string bytes = support::read_bytes(path);
  const auto image = support::checked_bytes(bytes);
  if (!image) throw RunError("its checksum is missing or wrong");
  take(Hdf5Image(*image));
}

}  // namespace sphi::solver
