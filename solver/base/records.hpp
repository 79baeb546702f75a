#pragma once

#include <algorithm>
#include <cstddef>

#include "solver/base/allocation.hpp"

namespace sphi::solver {

/// One row of doubles for each slot, and a row for the padding slot. A long row is a whole number
/// of 32-byte words, so a pair loop fetches a neighbour with a few aligned loads.
class Records {
 public:
  static constexpr std::size_t padded(std::size_t columns) {
    return columns < 4 ? columns : (columns + 3) / 4 * 4;
  }

  /// Leaves the rows unset, and the padding row zero.
  void resize(std::size_t slots, std::size_t columns) {
    width_ = padded(columns);
    const std::size_t needed = (slots + 1) * width_ + 8;  // a load may run past the last row
    if (needed > capacity_) {
      capacity_ = needed + needed / 64;
      values_.reset();
      values_ = allocate_aligned<double>(capacity_);
      std::fill_n(values_.get(), capacity_, 0.0);
    }
    std::fill_n(row(slots), width_, 0.0);
  }

  std::size_t width() const { return width_; }
  double* row(std::size_t slot) { return values_.get() + slot * width_; }
  const double* row(std::size_t slot) const { return values_.get() + slot * width_; }

 private:
  std::size_t width_ = 0;
  std::size_t capacity_ = 0;
  AlignedArray<double> values_;
};

}  // namespace sphi::solver
