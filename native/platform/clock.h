#pragma once

#include <chrono>

namespace decitrack {

// Milliseconds on the monotonic clock, which all threads share. Deadlines are given on it.
inline double MonotonicMs() {
  const auto sinceBoot = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double, std::milli>(sinceBoot).count();
}

}  // namespace decitrack
