#pragma once

#include <cstdint>
#include <vector>

#include "solvers/budget.h"
#include "solvers/set_family.h"

namespace decitrack {

struct Partition {
  std::vector<int32_t> chosen;  // In increasing order.
  double cost;
  double bound;  // No cover costs less. Equal to the cost when that is proved optimal.
};

// Covers each item exactly once at the least cost: branch and bound on the Lagrangian relaxation,
// which splits into independent components wherever it can. An infinite cost forbids a set.
// Throws InvalidProblem if the family is malformed, or if no cover is found.
Partition SolvePartition(const SetFamily& family, Budget& budget);

}  // namespace decitrack
