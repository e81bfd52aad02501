#pragma once

#include <algorithm>
#include <cstdint>

#include "solvers/frontier.h"
#include "solvers/matching.h"

namespace decitrack {

// Offers the search a way from `row` to `column`. A free column ends a path, so it never enters
// the heap, and nor does anything farther than the best end so far.
inline void Relax(int32_t row, int32_t column, double distance, const Matching& matching,
                  Frontier& frontier, PathTree& tree, PathEnd& end) {
  if (!(distance < std::min(end.length, frontier.DistanceOf(column)))) return;
  if (matching.rowOf[column] == kNone) {
    end = {distance, row, column};
  } else {
    tree.reachedFrom[column] = row;
    frontier.Improve(column, distance);
  }
}

// A sparse matrix as `Rows` (matching.h). A search costs time for the pairs that it meets only.
class SparseRows {
 public:
  SparseRows(const CostMatrix& matrix, Frontier& frontier) : matrix_(matrix), frontier_(frontier) {}

  int32_t Length(int32_t row) const { return matrix_.offsets[row + 1] - matrix_.offsets[row]; }

  TwoCheapest Cheapest(int32_t row, const Matching& matching) const {
    const double* price = matching.columnPrice.data();
    TwoCheapest two;
    matrix_.ForEachSparsePair(
        row, [&](int32_t column, double cost) { two.Offer(column, cost - price[column]); });
    return two;
  }

  static int32_t BreakTie(int32_t /*row*/, const TwoCheapest& two, const Matching& /*matching*/) {
    return two.secondColumn;
  }

  PathEnd Search(int32_t root, const Matching& matching, PathTree& tree) {
    const double* price = matching.columnPrice.data();
    PathEnd end;
    tree.settled.clear();
    int32_t row = root;
    double base = 0;  // The row's distance less its price.
    while (true) {
      const double leftOut = matching.leaveOutCost + base;
      if (leftOut < end.length) end = {leftOut, row, kNone};
      matrix_.ForEachSparsePair(row, [&](int32_t column, double cost) {
        Relax(row, column, (cost - price[column]) + base, matching, frontier_, tree, end);
      });
      // On a tie the path ends, which keeps searches short where many costs are equal.
      if (!(frontier_.nearest() < end.length)) break;
      const auto [distance, column] = frontier_.Settle();
      tree.settled.push_back({column, distance});
      row = matching.rowOf[column];
      base = distance - matching.rowPrice[row];
    }
    frontier_.Clear();
    for (const auto& settled : tree.settled) frontier_.Forget(settled.column);
    return end;
  }

 private:
  CostMatrix matrix_;
  Frontier& frontier_;
};

}  // namespace decitrack
