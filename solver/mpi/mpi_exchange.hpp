#pragma once

#include <mpi.h>

#include <memory>

#include "solver/space/exchange.hpp"

struct Zoltan_Struct;  // NOLINT(readability-identifier-naming)

namespace sphi::solver {

/// The exchange among the ranks of MPI_COMM_WORLD. Every call first checks that no rank has failed,
/// so that none waits for one that has. Only the main thread may call it.
class MpiExchange final : public Exchange {
 public:
  /// Starts MPI, and ends it.
  MpiExchange();
  MpiExchange(const MpiExchange&) = delete;
  MpiExchange& operator=(const MpiExchange&) = delete;
  ~MpiExchange() override;

  int rank() const override { return rank_; }
  int ranks() const override { return ranks_; }
  int ranks_on_node() const override { return ranks_on_node_; }

  void all_to_all(const void* out, std::span<const int> sent, void* in,
                  std::span<const int> received, std::size_t bytes) const override;
  std::vector<int> counts_from(std::span<const int> sent) const override;
  /// By Zoltan's recursive coordinate bisection, whose parts are boxes.
  std::vector<int> partition(std::span<const Point> points, int dim) const override;
  int owner(const Point& x) const override;
  void write_file(const std::filesystem::path& path,
                  std::span<const std::string> segments) const override;
  void together(const std::function<void()>& work) const override;
  void check_in() const override;

  /// Has all ranks fill a new file beside `path`, which then takes its place. Throws RunError.
  void replace_file(const std::filesystem::path& path,
                    const std::function<void(const std::string& partial)>& fill) const;

 private:
  void reduce_max(std::span<double> values) const override;
  void reduce_sum(ExactSum& part) const override;
  void gather_items(const void* own, std::size_t count, std::size_t bytes,
                    const std::function<void*(std::size_t)>& room) const override;

  int rank_ = 0, ranks_ = 1, ranks_on_node_ = 1;
  MPI_Op add_exactly_{};
  Zoltan_Struct* zoltan_ = nullptr;
};

}  // namespace sphi::solver
