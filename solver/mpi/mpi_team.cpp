#include "solver/mpi/mpi_team.hpp"

#include <fmt/format.h>
#include <hdf5.h>
#include <unistd.h>
#include <zlib.h>

#include <fstream>

#include "support/checksum.hpp"
#include "support/descriptor.hpp"

namespace sphi::solver {
namespace {

/// After a failed write, parallel HDF5 can wait for ever for the ranks to close the file. So the
/// rank that fails ends them all. The earlier checkpoint is still whole.
[[noreturn]] void abort_writing(const std::string& partial) {
  fmt::print(stderr, "sphi: error: cannot write {}; is the disk full?\n", partial);
  MPI_Abort(MPI_COMM_WORLD, 1);
  std::abort();
}

void append_and_sync(const std::string& file, const std::string& text) {
  const support::Descriptor end(file, O_WRONLY | O_APPEND);
  if (::write(*end, text.data(), text.size()) != std::ssize(text) || ::fsync(*end) != 0)
    throw RunError(
        fmt::format("cannot write {}: {}", file, std::generic_category().message(errno)));
}

}  // namespace

/// Each rank reads a share of the file's first bytes, and zlib joins their checksums.
std::string MpiTeam::checksum_ending(const std::filesystem::path& path, std::uint64_t bytes) const {
  struct Part {
    uLong crc;
    std::uint64_t bytes;
  };
  const auto [begin, end] = exchange_.share_of(bytes);
  Part own{0, end - begin};
  std::ifstream stream(path, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(begin));
  std::string chunk;
  for (std::uint64_t at = begin; at < end; at += chunk.size()) {
    chunk.resize(std::min<std::uint64_t>(end - at, support::mebibyte));
    if (!stream.read(chunk.data(), std::ssize(chunk)))
      throw RunError("cannot read " + path.string());
    own.crc = crc32_z(own.crc, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
  }
  uLong crc = 0;
  for (const Part& part : exchange_.gather(std::vector{own}))
    crc = crc32_combine(crc, part.crc, static_cast<z_off_t>(part.bytes));
  return support::checksum_ending(static_cast<std::uint32_t>(crc));
}

void MpiTeam::write_checked(const std::filesystem::path& path,
                            const std::function<void(Hdf5File&)>& fill) const {
  exchange_.replace_file(path, [&](const std::string& partial) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL);
    const hid_t id = H5Fcreate(partial.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access);
    H5Pclose(access);
    if (id < 0) abort_writing(partial);
    {
      Hdf5File file(id, exchange_);
      try {
        fill(file);
        file.flush();
      } catch (const std::exception&) {
        abort_writing(partial);
      }
    }
    exchange_.check_in();
    const std::string ending = checksum_ending(
        partial, exchange_.count(exchange_.leads() ? std::filesystem::file_size(partial) : 0));
    if (exchange_.leads()) append_and_sync(partial, ending);
  });
}

void MpiTeam::read_checked(const std::filesystem::path& path,
                           const std::function<void(const Hdf5File&)>& take) const {
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError(fmt::format("{}: {}", path.string(), error.message()));
  std::string ending = support::checksum_ending(0);
  const std::uint64_t body = size - std::min<std::uint64_t>(size, ending.size());
  std::ifstream(path, std::ios::binary)
      .seekg(static_cast<std::streamoff>(body))
      .read(ending.data(), std::ssize(ending));
  if (size < ending.size() || ending != checksum_ending(path, body))
    throw RunError("its checksum is missing or wrong");
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  take(Hdf5File(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT), exchange_));
}

}  // namespace sphi::solver
