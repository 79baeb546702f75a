#pragma once

#include "solver/pairs/lanes.hpp"

SPHI_BEGIN_VECTOR_CODE

/// A struct of Reals for each group, as it is in the registers. It holds until the next search,
/// which forms the groups anew.
template <class Values>
class ByGroup {
 public:
  /// Leaves the values unset. Those that are never written take no memory.
  void resize(const Slots& slots) {
    const std::size_t needed = slots.particles() / lanes + 1;
    if (needed <= capacity_) return;
    capacity_ = needed + needed / 64;
    values_.reset();
    values_ = allocate_aligned<Values>(capacity_);
  }

  Values& operator[](const Group& group) { return values_[group.first / lanes]; }
  const Values& operator[](const Group& group) const { return values_[group.first / lanes]; }

 private:
  std::size_t capacity_ = 0;
  AlignedArray<Values> values_;
};

SPHI_END_VECTOR_CODE
