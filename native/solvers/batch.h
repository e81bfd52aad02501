#pragma once

#include <cstdint>
#include <vector>

#include "solvers/budget.h"
#include "solvers/frontier.h"
#include "solvers/greedy.h"
#include "solvers/matching.h"

namespace decitrack {

struct BatchLimits {
  int32_t rows;
  int32_t columns;
  int32_t pairs;
};

// One scan's clusters as a block-diagonal matrix, in arrays as long as the limits allow.
// Leaving a row out costs 0.
struct Batch {
  int32_t clusters;
  const int32_t* clusterStart;
  CostMatrix matrix;  // Its rows are counted by clusterStart.
  int32_t* rowToColumn;
};

// What the auction left to Munkres, which takes one augmenting path for each such row.
struct MunkresShare {
  int32_t rows = 0;
  int32_t clusters = 0;
};

// The tracker's solver. It allocates in its constructor only.
class BatchSolver {
 public:
  explicit BatchSolver(const BatchLimits& limits);

  // Solves the clusters in order, exactly while the budget lasts and greedily after that.
  // Another thread may be writing the batch, so nothing in it is trusted: counts and offsets are
  // clamped, and a pair with no such column, or whose cost is not a usable number, is forbidden.
  MunkresShare Solve(const Batch& batch, Budget& budget);

 private:
  int32_t CopyClusters(const Batch& batch, int32_t clusters);
  void CopyPairs(const CostMatrix& matrix, int32_t rows, int32_t columns);

  BatchLimits limits_;
  std::vector<int32_t> clusterStart_;
  std::vector<int32_t> offsets_;
  std::vector<int32_t> indices_;
  std::vector<double> costs_;
  Matching matching_;
  Frontier frontier_;
  PathTree tree_;
  Greedy greedy_;
};

}  // namespace decitrack
