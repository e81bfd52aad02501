#pragma once

#include <sys/file.h>

#include <cerrno>

namespace decitrack {

// Returns 0 or an errno value. The lock lasts until the file is closed or the process dies.
inline int TryLockFile(int descriptor) {
  return flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
}

}  // namespace decitrack
