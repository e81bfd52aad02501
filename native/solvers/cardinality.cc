#include "solvers/cardinality.h"

#include <algorithm>
#include <utility>

namespace decitrack {

Cardinality::Cardinality(int32_t maxRows, int32_t maxColumns)
    : rootOf_(maxRows), reachedFrom_(maxColumns) {
  queue_.reserve(maxRows);
}

bool Cardinality::Maximize(const CostMatrix& matrix, Matching& matching) {
  while (GrowForest(matrix, matching)) {
  }
  return queue_.empty();
}

// Grows a tree from each unpaired row, and pairs the root of each that meets a free column.
// Returns whether any did.
bool Cardinality::GrowForest(const CostMatrix& matrix, Matching& matching) {
  std::fill_n(reachedFrom_.begin(), matrix.columns, kNone);
  queue_.clear();
  for (int32_t row = 0; row < matrix.rows; ++row) {
    rootOf_[row] = matching.columnOf[row] == kNone ? row : kNone;
    if (rootOf_[row] != kNone) queue_.push_back(row);
  }

  bool grew = false;
  for (size_t next = 0; next < queue_.size(); ++next) {
    const int32_t row = queue_[next];
    const int32_t root = rootOf_[row];
    if (matching.columnOf[root] != kNone) continue;
    int32_t free = kNone;
    matrix.ForEachPair(row, [&](int32_t column, double cost) {
      if (free != kNone || cost == kInfinity || reachedFrom_[column] != kNone) return;
      reachedFrom_[column] = row;
      const int32_t holder = matching.rowOf[column];
      if (holder == kNone) {
        free = column;
      } else {
        rootOf_[holder] = root;
        queue_.push_back(holder);
      }
    });
    grew = grew || free != kNone;
    for (int32_t column = free; column != kNone;) {
      const int32_t taker = reachedFrom_[column];
      matching.rowOf[column] = taker;
      std::swap(column, matching.columnOf[taker]);
    }
  }
  return grew;
}

}  // namespace decitrack
