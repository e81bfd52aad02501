#pragma once

#include <cstdint>
#include <limits>

#include "platform/clock.h"
#include "solvers/cost_matrix.h"

namespace decitrack {

// How far a solve may go, in steps and in time. The clock only ever stops a solve between two
// steps, so one that it stopped after s steps is repeated exactly by a limit of s steps.
class Budget {
 public:
  static constexpr int64_t kUnlimited = std::numeric_limits<int64_t>::max();

  Budget() = default;
  explicit Budget(double deadlineMs, int64_t stepLimit = kUnlimited)
      : deadlineMs_(deadlineMs), stepLimit_(stepLimit) {}

  // Asks leave for one more step. Once refused, it is refused for good.
  bool Step() {
    if (work_ >= kWorkPerClockRead) {
      work_ = 0;
      if (deadlineMs_ < kInfinity && MonotonicMs() >= deadlineMs_) stepLimit_ = steps_;
    }
    if (steps_ >= stepLimit_) {
      cutOff_ = true;
      return false;
    }
    ++steps_;
    work_ += kWorkPerStep;
    return true;
  }

  // Counts the costs that a step looked at, which decides when the clock is next read.
  void Charge(int64_t costs) { work_ += costs; }

  int64_t steps() const { return steps_; }
  bool cutOff() const { return cutOff_; }

 private:
  static constexpr int64_t kWorkPerClockRead = 8192;  // Some tens of microseconds.
  static constexpr int64_t kWorkPerStep = 8;

  double deadlineMs_ = kInfinity;
  int64_t stepLimit_ = kUnlimited;
  int64_t steps_ = 0;
  int64_t work_ = kWorkPerClockRead;
  bool cutOff_ = false;
};

}  // namespace decitrack
