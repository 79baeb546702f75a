#pragma once

#include <hwy/aligned_allocator.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#include <cstdint>
#include <memory>
#include <new>

namespace sphi::solver {

enum class PageAdvice { use_huge_pages, release };

/// For the whole pages of an array, on Linux. A refusal does no harm.
inline void advise_pages([[maybe_unused]] void* array, [[maybe_unused]] std::size_t bytes,
                         [[maybe_unused]] PageAdvice advice) {
#ifdef MADV_HUGEPAGE
  const bool releases = advice == PageAdvice::release;
  const std::size_t page = std::size_t{1} << (releases ? 16U : 21U);  // 64 KiB suits ARM too
  const std::size_t to_page = -reinterpret_cast<std::uintptr_t>(array) % page;
  if (bytes < to_page + page) return;
  madvise(static_cast<char*>(array) + to_page, (bytes - to_page) / page * page,
          releases ? MADV_DONTNEED : MADV_HUGEPAGE);
#endif
}

/// An array that grows leaves a hole in the heap, which is too small for its successor. Its pages
/// would stay resident.
struct FreeAndRelease {
  std::size_t bytes = 0;

  void operator()(void* array) const {
    advise_pages(array, bytes, PageAdvice::release);
    hwy::FreeAlignedBytes(array, nullptr, nullptr);
  }
};

template <class Item>
using AlignedArray = std::unique_ptr<Item[], FreeAndRelease>;  // NOLINT(modernize-avoid-c-arrays)

/// Leaves the items unset. A loop over a large array is faster in huge pages, which many Linux
/// systems give only on request.
template <class Item>
AlignedArray<Item> allocate_aligned(std::size_t count) {
  const std::size_t bytes = count * sizeof(Item);
  AlignedArray<Item> items(hwy::AllocateAligned<Item>(count).release(), {bytes});
  if (!items) throw std::bad_alloc();
  advise_pages(items.get(), bytes, PageAdvice::use_huge_pages);
  return items;
}

}  // namespace sphi::solver
