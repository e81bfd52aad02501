#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "solvers/budget.h"
#include "solvers/matching.h"

namespace decitrack {

// Moves the prices so that the path costs nothing, then shifts each row on it along by one column.
inline void Augment(Matching& matching, const PathTree& tree, int32_t root, const PathEnd& end) {
  for (const auto& [column, distance] : tree.settled) {
    const double slack = end.length - distance;
    matching.columnPrice[column] -= slack;
    matching.rowPrice[matching.rowOf[column]] += slack;
  }
  matching.rowPrice[root] = end.length;

  int32_t row = end.row;
  int32_t column = end.column;
  while (true) {
    if (column != kNone) matching.rowOf[column] = row;
    std::swap(column, matching.columnOf[row]);
    if (row == root) return;
    row = tree.reachedFrom[column];
  }
}

// The modified Munkres: one shortest augmenting path for each waiting row, while the budget lasts.
// It stops at a row with no path, which a finite cost of leaving out rules out. It also stops when
// the waiting rows, at the better rate of the last two, would scan more rows than it has `patience`
// for, and then returns the most by which the last path moved a price. Otherwise it returns 0.
// One long path is no sign: among equal costs it moves the prices for many rows to come.
template <class Rows>
double Munkres(Rows& rows, Matching& matching, PathTree& tree, Budget& budget,
               size_t patience = SIZE_MAX) {
  auto& waiting = matching.waiting;
  auto next = waiting.begin();
  double priceMove = 0;
  size_t lastScans = 0;
  for (; priceMove == 0 && next != waiting.end() && budget.Step(); ++next) {
    const int32_t root = *next;
    const PathEnd end = rows.Search(root, matching, tree);
    budget.Charge(static_cast<int64_t>(tree.settled.size() + 1) * (rows.Length(root) + 8));
    if (end.row == kNone) break;
    Augment(matching, tree, root, end);
    const size_t scans =
        std::min(std::exchange(lastScans, tree.settled.size()), tree.settled.size());
    if (scans * static_cast<size_t>(waiting.end() - next) > patience) {
      priceMove = std::max(0.0, end.length - tree.settled.front().distance);
    }
  }
  waiting.erase(waiting.begin(), next);
  return priceMove;
}

}  // namespace decitrack
