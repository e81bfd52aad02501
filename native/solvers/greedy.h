#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solvers/matching.h"

namespace decitrack {

// Completes a matching that was cut off: each waiting row takes the free column of least reduced
// cost. So that the order of the rows matters little, a row may outbid an earlier greedy choice,
// as in Manne and Halappanavar's Suitor algorithm, but only so often that the work stays linear.
class Greedy {
 public:
  explicit Greedy(int32_t maxColumns) : heldAt_(maxColumns) {}

  void Complete(const CostMatrix& matrix, Matching& matching) {
    for (int32_t column = 0; column < matrix.columns; ++column) {
      heldAt_[column] = matching.rowOf[column] == kNone ? kInfinity : -kInfinity;
    }
    size_t bumpsLeft = 0;
    for (int32_t row : matching.waiting) {
      ++bumpsLeft;
      while ((row = Choose(matrix, matching, row, bumpsLeft > 0)) != kNone) --bumpsLeft;
    }
    matching.waiting.clear();
  }

 private:
  // Returns the row that was bumped, if any.
  int32_t Choose(const CostMatrix& matrix, Matching& matching, int32_t row, bool mayBump) {
    double best = matching.leaveOutCost;
    int32_t bestColumn = kNone;
    matrix.ForEachPair(row, [&](int32_t column, double cost) {
      const double reduced = cost - matching.columnPrice[column];
      const double held = heldAt_[column];
      if (reduced < best && reduced < held && (mayBump || held == kInfinity)) {
        best = reduced;
        bestColumn = column;
      }
    });
    if (bestColumn == kNone) return kNone;
    heldAt_[bestColumn] = best;
    return matching.Take(row, bestColumn);
  }

  std::vector<double> heldAt_;  // The reduced cost to beat for each column.
};

}  // namespace decitrack
