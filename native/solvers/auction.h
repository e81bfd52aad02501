#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "solvers/budget.h"
#include "solvers/matching.h"

namespace decitrack {

struct AuctionSettings {
  // Bids in a pass, for each row waiting at its start. Uncapped, near ties start a price war that
  // lasts as long as the costs have bits. Zero leaves everything to Munkres.
  double bidsPerRow = 2;
  // Added to each bid. The result then costs at most this much a row more than the optimum.
  double epsilon = 0;
};

struct Bid {
  int32_t loser = kNone;  // The row that is waiting afterwards, if any.
  bool raisedPrice = false;
};

// One step of Figure 2 in Malkoff, "Evaluation of the Jonker-Volgenant-Castanon (JVC) assignment
// algorithm for track association": the row takes its best column, and lowers that column's dual
// price until its second best is as good.
template <class Rows>
Bid PlaceBid(Rows& rows, Matching& matching, int32_t row, double epsilon) {
  const TwoCheapest two = rows.Cheapest(row, matching);
  if (!(two.best < matching.leaveOutCost)) {
    matching.rowPrice[row] = matching.leaveOutCost;
    return {matching.leaveOutCost < kInfinity ? kNone : row, false};
  }
  const double second = std::min(two.second, matching.leaveOutCost);
  int32_t column = two.bestColumn;
  const bool isContested = matching.rowOf[column] != kNone;
  if (second == kInfinity) {
    // A row with one choice would bid without limit. Munkres finds what it need pay.
    if (isContested) return {row, false};
    matching.rowPrice[row] = two.best;
    return {matching.Take(row, column), false};
  }
  const double raise = (second - two.best) + epsilon;
  if (second == two.best && isContested) column = rows.BreakTie(row, two, matching);
  matching.columnPrice[column] -= raise;
  matching.rowPrice[row] = second;
  return {matching.Take(row, column), raise > 0};
}

// Jonker and Volgenant's augmenting row reduction: two passes over the waiting rows, in which a
// bumped row bids next. Bids are earned row by row, so that one price war cannot use them all.
template <class Rows>
void Auction(Rows& rows, Matching& matching, const AuctionSettings& settings, Budget& budget) {
  constexpr int kPasses = 2;
  auto& waiting = matching.waiting;
  for (int pass = 0; pass < kPasses && !waiting.empty(); ++pass) {
    size_t kept = 0;
    double bidsLeft = 0;
    for (int32_t row : waiting) {
      bidsLeft += settings.bidsPerRow;
      while (bidsLeft >= 1 && budget.Step()) {
        bidsLeft -= 1;
        budget.Charge(rows.Length(row));
        const Bid bid = PlaceBid(rows, matching, row, settings.epsilon);
        row = bid.loser;
        if (row == kNone || !bid.raisedPrice) break;
      }
      if (row != kNone) waiting[kept++] = row;
    }
    waiting.resize(kept);
  }
}

}  // namespace decitrack
