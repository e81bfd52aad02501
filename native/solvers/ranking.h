#pragma once

#include <cstdint>
#include <vector>

#include "solvers/assigner.h"

namespace decitrack {

struct Ranking {
  std::vector<double> costs;
  std::vector<int32_t> rowToColumn;  // One assignment after another.
};

// The k best assignments, or all if there are fewer. Totals that differ only by rounding may come
// in either order. Throws InvalidProblem.
Ranking RankAssignments(Assigner& assigner, const AssignmentProblem& problem, int32_t k);

}  // namespace decitrack
