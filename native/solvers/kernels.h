#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solvers/matching.h"

namespace decitrack {

// Larger costs are scaled down first, so that no sum of them overflows.
inline constexpr double kLargestOrdinaryCost = 1e290;

// The scans of a dense row, for one instruction set. Every set gives the same answers, since the
// scans only subtract, add and compare, element by element.
struct Kernels {
  const char* name;

  // Whether every cost is +Infinity or no larger than kLargestOrdinaryCost either way.
  bool (*areOrdinary)(const double* costs, size_t count);

  // The two least of costs - prices. secondColumn is set only when they are equal.
  TwoCheapest (*cheapest)(const double* costs, const double* prices, int32_t count);

  // The first index from `at` on where cost - price is `value`, or kNone.
  int32_t (*findReduced)(const double* costs, const double* prices, double value, int32_t at,
                         int32_t count);

  // Lowers each distance to (cost - price) + base where that is less, and returns the least.
  double (*sweep)(const double* costs, const double* prices, double base, double* distances,
                  int32_t count);

  // The first index that holds `value`, or kNone.
  int32_t (*find)(const double* values, double value, int32_t count);
};

// Those that this processor can run, fastest first. The last is the scalar one.
std::vector<const Kernels*> AvailableKernels();

extern const Kernels kScalarKernels;
extern const Kernels kAvx2Kernels;
extern const Kernels kAvx512Kernels;
extern const Kernels kNeonKernels;

}  // namespace decitrack
