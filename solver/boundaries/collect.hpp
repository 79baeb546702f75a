#pragma once

#include "solver/base/parallel.hpp"

namespace sphi::solver {

/// All that add(items, k) appends for k = 0 … count − 1, in that order on any number of threads.
template <class Item, class Add>
std::vector<Item> parallel_collect(std::size_t count, Add add) {
  return parallel_reduce(count, std::vector<Item>{}, add,
                         [](std::vector<Item>& all, const std::vector<Item>& part) {
                           all.insert(all.end(), part.begin(), part.end());
                         });
}

}  // namespace sphi::solver
