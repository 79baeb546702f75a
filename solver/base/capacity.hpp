#pragma once

#include <vector>

namespace sphi::solver {

/// Makes room for `count` items with a few per cent to spare. A vector that grows by itself
/// doubles, which for the arrays of a large run is a third of its memory.
template <class Item>
void make_room(std::vector<Item>& items, std::size_t count) {
  if (count > items.capacity()) items.reserve(count + count / 32 + 16);
}

template <class Item>
void resize_tightly(std::vector<Item>& items, std::size_t count) {
  make_room(items, count);
  items.resize(count);
}

}  // namespace sphi::solver
