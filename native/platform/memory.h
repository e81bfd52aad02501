#pragma once

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace decitrack {

// Gives freed memory back to the system. glibc keeps what each of V8's compiler threads has used.
inline void ReleaseFreeMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

// Gives each large block pages of its own, which cost nothing until touched and go back when freed.
// Left alone, glibc stops doing so once it has freed one, and a restarted loop is 10 MB larger.
inline void MapLargeBlocks() {
#ifdef __GLIBC__
  constexpr int kLargeBytes = 64 * 1024;
  // A thread that allocates meanwhile reads the old threshold or the new, and either is right.
  // NOLINTNEXTLINE(concurrency-mt-unsafe)
  mallopt(M_MMAP_THRESHOLD, kLargeBytes);
#endif
}

}  // namespace decitrack
