#include "solvers/batch.h"

#include <algorithm>

#include "solvers/auction.h"
#include "solvers/munkres.h"
#include "solvers/sparse_rows.h"

namespace decitrack {
namespace {

constexpr double kLowestCost = -1e200;  // No sum of such costs overflows.

}  // namespace

BatchSolver::BatchSolver(const BatchLimits& limits)
    : limits_(limits),
      clusterStart_(limits.rows + 1),
      offsets_(limits.rows + 1),
      indices_(limits.pairs),
      costs_(limits.pairs),
      matching_(limits.rows, limits.columns),
      frontier_(limits.columns),
      tree_(limits.columns),
      greedy_(limits.columns) {}

MunkresShare BatchSolver::Solve(const Batch& batch, Budget& budget) {
  const int32_t clusters = std::clamp(batch.clusters, 0, limits_.rows);
  const int32_t columns = std::clamp(batch.matrix.columns, 0, limits_.columns);
  const int32_t rowCount = CopyClusters(batch, clusters);
  CopyPairs(batch.matrix, rowCount, columns);

  const CostMatrix matrix{rowCount, columns, costs_.data(), offsets_.data(), indices_.data()};
  SparseRows rows(matrix, frontier_);
  matching_.Reset(rowCount, columns, 0);
  MunkresShare share;
  int32_t cluster = 0;
  for (; cluster < clusters && !budget.cutOff(); ++cluster) {
    matching_.Enqueue(clusterStart_[cluster], clusterStart_[cluster + 1]);
    Auction(rows, matching_, {}, budget);
    const size_t unsettled = matching_.waiting.size();
    Munkres(rows, matching_, tree_, budget);
    const auto paths = static_cast<int32_t>(unsettled - matching_.waiting.size());
    share.rows += paths;
    if (paths > 0) ++share.clusters;
  }
  if (budget.cutOff()) {
    matching_.Enqueue(clusterStart_[cluster], rowCount);
    greedy_.Complete(matrix, matching_);
  }
  std::copy_n(matching_.columnOf.begin(), rowCount, batch.rowToColumn);
  return share;
}

int32_t BatchSolver::CopyClusters(const Batch& batch, int32_t clusters) {
  int32_t row = 0;
  for (int32_t cluster = 0; cluster <= clusters; ++cluster) {
    row = std::clamp(ReadOnce(batch.clusterStart[cluster]), row, limits_.rows);
    clusterStart_[cluster] = row;
  }
  return row;
}

void BatchSolver::CopyPairs(const CostMatrix& matrix, int32_t rows, int32_t columns) {
  int32_t kept = 0;
  int32_t at = std::clamp(ReadOnce(matrix.offsets[0]), 0, limits_.pairs);
  for (int32_t row = 0; row < rows; ++row) {
    const int32_t end = std::clamp(ReadOnce(matrix.offsets[row + 1]), at, limits_.pairs);
    for (; at < end; ++at) {
      const int32_t column = ReadOnce(matrix.indices[at]);
      const double cost = ReadOnce(matrix.costs[at]);
      // A pair that costs 0 or more never beats leaving its row out.
      if (column < 0 || column >= columns || !(cost < 0 && cost >= kLowestCost)) continue;
      indices_[kept] = column;
      costs_[kept++] = cost;
    }
    offsets_[row + 1] = kept;
  }
}

}  // namespace decitrack
