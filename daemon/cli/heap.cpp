#include "cli/heap.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <future>
#include <memory>
#include <thread>

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace buoyd {
namespace {

/// Larger blocks than this never come from a heap.
constexpr int largest_heap_block = 32 << 20;
constexpr int huge_page_bytes = 2 << 20;

using UnusedBlock = std::unique_ptr<void, void (*)(void*)>;

/// Makes this thread's heap grow, and asks for huge pages there. Pages that are never used cost nothing.
UnusedBlock ask_for_huge_pages() {
  constexpr std::size_t block_bytes = largest_heap_block - (1 << 20);
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  const std::array blocks{std::malloc(block_bytes), std::malloc(block_bytes)};
  for (void* block : blocks) {
    const std::uintptr_t first_page = reinterpret_cast<std::uintptr_t>(block) / page * page;
    if (block != nullptr) madvise(reinterpret_cast<void*>(first_page), block_bytes + page, MADV_HUGEPAGE);
    std::free(block);
  }
  // The heap's first stretch already has small pages. A block that is never used steps over it.
  return {std::malloc(huge_page_bytes), &std::free};
}

bool has_memory_limit() {
  rlimit data{};
  rlimit addresses{};
  return getrlimit(RLIMIT_DATA, &data) != 0 || getrlimit(RLIMIT_AS, &addresses) != 0 ||
         data.rlim_cur != RLIM_INFINITY || addresses.rlim_cur != RLIM_INFINITY;
}

}  // namespace

void tune_heap_for_files() {
  // Each file needs much the same buffers as the last, so keep them.
  mallopt(M_MMAP_THRESHOLD, largest_heap_block);
  mallopt(M_TRIM_THRESHOLD, 4 * largest_heap_block);
  // `ulimit` also counts pages that are never used.
  if (has_memory_limit()) return;
  // One heap for each core, and none that grows by a system call for every few pages.
  mallopt(M_ARENA_MAX, static_cast<int>(std::max(2U, std::thread::hardware_concurrency())));
  mallopt(M_TOP_PAD, 2 * huge_page_bytes);
  // The next thread to start takes over the second heap.
  static const std::array kept{ask_for_huge_pages(), std::async(std::launch::async, &ask_for_huge_pages).get()};
}

}  // namespace buoyd
