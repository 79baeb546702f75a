#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <vector>

namespace sphi::solver {

/// The items 0 … count − 1, joined into groups.
class Groups {
 public:
  explicit Groups(std::size_t count) : count_(count), sets_(count) {}

  void join(std::size_t a, std::size_t b) { sets_.union_set(a, b); }
  /// The same item for all of a group.
  std::size_t leader(std::size_t item) { return sets_.find_set(item); }

  /// The items of each group, rising, in the order of their first.
  std::vector<std::vector<std::size_t>> members() {
    std::vector<std::vector<std::size_t>> all;
    std::vector<std::size_t> place(count_, count_);
    for (std::size_t item = 0; item < count_; ++item) {
      std::size_t& group = place[leader(item)];
      if (group == count_) {
        group = all.size();
        all.emplace_back();
      }
      all[group].push_back(item);
    }
    return all;
  }

 private:
  std::size_t count_;
  boost::disjoint_sets_with_storage<> sets_;
};

}  // namespace sphi::solver
