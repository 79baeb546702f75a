#pragma once

#include "solver/space/route.hpp"

namespace sphi::solver {

/// Which of the seats each rank keeps.
class SeatRanges {
 public:
  SeatRanges(std::size_t own, const Exchange& exchange)
      : ends_(exchange.gather(std::vector<std::uint64_t>{own})), rank_(exchange.rank()) {
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
  }

  std::uint64_t total() const { return ends_.back(); }
  std::uint64_t begin(int rank) const { return rank == 0 ? 0 : ends_[rank - 1]; }
  std::uint64_t end(int rank) const { return ends_[rank]; }
  std::uint64_t own_begin() const { return begin(rank_); }
  int keeper(std::uint64_t seat) const {
    return static_cast<int>(std::ranges::upper_bound(ends_, seat) - ends_.begin());
  }

 private:
  std::vector<std::uint64_t> ends_;
  int rank_;
};

}  // namespace sphi::solver
