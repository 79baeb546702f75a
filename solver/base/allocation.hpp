#pragma once

#include <hwy/aligned_allocator.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include <cstdint>
#include <new>

namespace sphi::solver {

template <class Item>
using AlignedArray = hwy::AlignedFreeUniquePtr<Item[]>;  // NOLINT(modernize-avoid-c-arrays)

/// Leaves the items unset. A loop over a large array is faster in huge pages, which many Linux
/// systems give only on request. A refusal does no harm.
template <class Item>
AlignedArray<Item> allocate_aligned(std::size_t count) {
  AlignedArray<Item> items = hwy::AllocateAligned<Item>(count);
  if (!items) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  char* first = reinterpret_cast<char*>(items.get());
  const std::size_t to_page = -reinterpret_cast<std::uintptr_t>(first) % huge_page;
  if (const std::size_t bytes = count * sizeof(Item); bytes >= to_page + huge_page)
    madvise(first + to_page, (bytes - to_page) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
  return items;
}

}  // namespace sphi::solver
