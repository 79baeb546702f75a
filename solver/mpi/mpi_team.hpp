#pragma once

#include "solver/mpi/mpi_exchange.hpp"
#include "solver/run/team.hpp"

namespace sphi::solver {

/// The ranks of MPI_COMM_WORLD. They write one checkpoint with parallel HDF5, in the plain format.
class MpiTeam final : public Team {
 public:
  const MpiExchange& exchange() const override { return exchange_; }
  void write_checked(const std::filesystem::path& path,
                     const std::function<void(Hdf5File&)>& fill) const override;
  void read_checked(const std::filesystem::path& path,
                    const std::function<void(const Hdf5File&)>& take) const override;

 private:
  std::string checksum_ending(const std::filesystem::path& path, std::uint64_t bytes) const;

  MpiExchange exchange_;
};

}  // namespace sphi::solver
