#pragma once

#include <span>

#include "solver/base/exact_sum.hpp"
#include "solver/base/geometry.hpp"

namespace sphi::solver {

/// Turns what one process knows of its particles into what holds for all particles. Whatever
/// decides a step, a search or a total passes through here. This class serves a process that has
/// every particle; one that shares them overrides the two reductions.
class Exchange {
 public:
  virtual ~Exchange() = default;

  double max(double value) const {
    reduce_max({&value, 1});
    return value;
  }

  bool any(bool condition) const { return max(condition ? 1 : 0) > 0; }

  /// The smallest box around those of all processes.
  Box merge(Box box) const {
    Point negated_min = -1 * box.min;
    reduce_max(negated_min);
    reduce_max(box.max);
    return {-1 * negated_min, box.max};
  }

  double sum(ExactSum part) const {
    reduce_sum(part);
    return part.value();
  }

  std::uint64_t count(std::uint64_t part) const {
    ExactSum total;
    total.add(static_cast<double>(part));
    return static_cast<std::uint64_t>(sum(total));
  }

  static const Exchange& alone() {
    static const Exchange exchange;
    return exchange;
  }

 private:
  virtual void reduce_max(std::span<double> /*values*/) const {}
  virtual void reduce_sum(ExactSum& /*part*/) const {}
};

}  // namespace sphi::solver
