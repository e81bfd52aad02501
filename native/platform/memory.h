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

}  // namespace decitrack
