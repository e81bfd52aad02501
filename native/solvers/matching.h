#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "solvers/cost_matrix.h"

// The phases of JVC (auction.h, munkres.h) are written once, over any `Rows`: a cost
// matrix that offers
//
//   int32_t Length(row)                      about how many costs a look at the row takes
//   TwoCheapest Cheapest(row, matching)      by cost less column price
//   int32_t BreakTie(row, two, matching)     another column as cheap as the best, which is held
//   PathEnd Search(root, matching, tree)     the shortest augmenting path

namespace decitrack {

// A partial assignment and the dual prices that prove it the cheapest for its rows:
// rowPrice + columnPrice is at most a pair's cost, and equals it on assigned pairs.
struct Matching {
  Matching(int32_t maxRows, int32_t maxColumns)
      : columnOf(maxRows), rowOf(maxColumns), rowPrice(maxRows), columnPrice(maxColumns) {
    waiting.reserve(maxRows);
  }

  void Reset(int32_t rows, int32_t columns, double costOfLeavingOut) {
    std::fill_n(columnOf.begin(), rows, kNone);
    std::fill_n(rowOf.begin(), columns, kNone);
    std::fill_n(columnPrice.begin(), columns, 0.0);
    leaveOutCost = costOfLeavingOut;
    waiting.clear();
  }

  // Makes every row wait again, at the present prices.
  void Reopen(int32_t rows, int32_t columns) {
    std::fill_n(columnOf.begin(), rows, kNone);
    std::fill_n(rowOf.begin(), columns, kNone);
    waiting.clear();
    Enqueue(0, rows);
  }

  void Enqueue(int32_t firstRow, int32_t endRow) {
    for (int32_t row = firstRow; row < endRow; ++row) waiting.push_back(row);
  }

  // Gives the column to the row, and returns the row that lost it, if any.
  int32_t Take(int32_t row, int32_t column) {
    const int32_t bumped = rowOf[column];
    if (bumped != kNone) columnOf[bumped] = kNone;
    rowOf[column] = row;
    columnOf[row] = column;
    return bumped;
  }

  std::vector<int32_t> columnOf;
  std::vector<int32_t> rowOf;
  std::vector<double> rowPrice;
  std::vector<double> columnPrice;
  std::vector<int32_t> waiting;  // Rows neither assigned nor left out yet.
  // Acts as a column of its own for each row, without being stored. Infinite when there is none.
  double leaveOutCost = kInfinity;
};

struct TwoCheapest {
  // Of equal values the first offered wins, which makes ties the same on every processor.
  void Offer(int32_t column, double value) {
    if (!(value < second)) return;
    if (value < best) {
      second = best;
      secondColumn = bestColumn;
      best = value;
      bestColumn = column;
    } else {
      second = value;
      secondColumn = column;
    }
  }

  double best = kInfinity;
  double second = kInfinity;
  int32_t bestColumn = kNone;
  int32_t secondColumn = kNone;
};

// What a search for an augmenting path leaves behind.
struct PathTree {
  struct Settled {
    int32_t column;
    double distance;
  };

  explicit PathTree(int32_t maxColumns) : reachedFrom(maxColumns) { settled.reserve(maxColumns); }

  std::vector<Settled> settled;      // The assigned columns nearer than the path's end.
  std::vector<int32_t> reachedFrom;  // The row before each column, valid along the path.
};

// The path's last row takes a free column, or is left out (kNone). With no path, row is kNone.
struct PathEnd {
  double length = kInfinity;
  int32_t row = kNone;
  int32_t column = kNone;
};

}  // namespace decitrack
