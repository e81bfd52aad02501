#pragma once

#include <cstdint>

#include "solvers/budget.h"
#include "solvers/dense_rows.h"
#include "solvers/matching.h"

namespace decitrack {

// Munkres for a dense square matrix, all of whose rows must be paired. Where rows agree on which
// columns are good, as in Machol and Wien's i × j, every path meets every row, and the work is
// cubic. When that shows, it starts again from prices found by Bertsekas's ε-scaling auction.
// Any prices are a valid start for a square matrix, so the result is exact however good they are.
void MunkresWithScaling(DenseRows& rows, int32_t side, Matching& matching, PathTree& tree,
                        Budget& budget);

}  // namespace decitrack
