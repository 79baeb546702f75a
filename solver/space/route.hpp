#pragma once

#include "solver/base/parallel.hpp"
#include "solver/base/state.hpp"
#include "solver/space/exchange.hpp"

namespace sphi::solver {

/// Which of this rank's items go to which ranks. One route carries any of their values. Arrivals
/// come in the order of their senders.
class Route {
 public:
  /// by_rank[r] lists the items for rank r.
  Route(const Exchange& exchange, const std::vector<std::vector<std::uint32_t>>& by_rank);

  /// Item k goes to rank_of(k).
  static Route to_ranks(const Exchange& exchange, std::size_t count,
                        const std::function<int(std::size_t)>& rank_of);
  /// Afterwards each rank has about as many ids, and all of them are above those of lower ranks.
  static Route by_id(const Exchange& exchange, std::span<const std::uint64_t> id);

  std::size_t arrivals() const { return arrivals_; }

  /// `fill(k, row)` writes the `width` values of item k.
  template <class Value, class Fill>
  std::vector<Value> carry_rows(std::size_t width, const Fill& fill) const {
    static_assert(std::is_trivially_copyable_v<Value>);
    std::vector<Value> out(items_.size() * width);
    parallel_for(items_.size(), [&](std::size_t n) { fill(items_[n], &out[n * width]); });
    std::vector<Value> in(arrivals_ * width);
    exchange_->all_to_all(out.data(), sent_, in.data(), received_, width * sizeof(Value));
    return in;
  }

  template <class Values>
  auto carry(const Values& values) const {
    using Value = typename Values::value_type;
    return carry_rows<Value>(1, [&](std::size_t k, Value* to) { *to = values[k]; });
  }

  Fields carry(const Fields& fields) const;
  Particles carry(const Particles& particles) const;

 private:
  const Exchange* exchange_;
  std::vector<std::uint32_t> items_;
  std::vector<int> sent_, received_;
  std::size_t arrivals_;
};

/// Divides space anew among the ranks, and moves each particle to its own.
void rebalance(Particles& particles, const Exchange& exchange);

/// The indices that sort these ids.
std::vector<std::uint32_t> rising_order(std::span<const std::uint64_t> id);

}  // namespace sphi::solver
