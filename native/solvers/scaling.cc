#include "solvers/scaling.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "solvers/munkres.h"

namespace decitrack {
namespace {

constexpr size_t kPatiencePerRow = 24;  // Row scans. Scaling takes about twice as many.
constexpr int32_t kMaxRestarts = 3;     // Costs on several scales need one for each.
constexpr int64_t kMaxBidsPerRow = 20;  // In a phase.
constexpr int32_t kMaxUnfinishedPhases = 3;
constexpr double kShrink = 4;

// One auction of all the rows, which bid in turn. Returns whether each came to hold a column.
bool Phase(DenseRows& rows, int32_t side, Matching& matching, double epsilon, double largestRaise,
           Budget& budget) {
  matching.Reopen(side, side);
  auto& waiting = matching.waiting;
  for (int64_t bidsLeft = kMaxBidsPerRow * side; !waiting.empty() && bidsLeft > 0;) {
    bidsLeft -= static_cast<int64_t>(waiting.size());
    for (int32_t& row : waiting) {
      if (!budget.Step()) break;
      budget.Charge(side);
      const TwoCheapest two = rows.Cheapest(row, matching);
      if (two.bestColumn == kNone) continue;
      // A huge second cost must not become a huge price, which would cost precision.
      const double raise = std::min(two.second - two.best, largestRaise) + epsilon;
      matching.columnPrice[two.bestColumn] -= raise;
      row = matching.Take(row, two.bestColumn);
    }
    waiting.erase(std::remove(waiting.begin(), waiting.end(), kNone), waiting.end());
    if (budget.cutOff()) break;
  }
  return waiting.empty();
}

// One path moved prices by `priceMove`, so all the paths may move them `side` times as far.
void ScalePrices(DenseRows& rows, int32_t side, Matching& matching, double priceMove,
                 Budget& budget) {
  // Powers of two keep the arithmetic on whole costs exact.
  const double first = std::ldexp(2, std::ilogb(priceMove * side));
  const double last = 2 * first / side / side;
  int32_t unfinished = 0;
  for (double epsilon = first; epsilon > last && unfinished < kMaxUnfinishedPhases;) {
    if (!Phase(rows, side, matching, epsilon, first, budget)) ++unfinished;
    if (budget.cutOff()) return;
    epsilon /= kShrink;
  }
  // Only their differences matter, and those are most precise near zero.
  const auto prices = matching.columnPrice.begin();
  const double highest = *std::max_element(prices, prices + side);
  std::for_each(prices, prices + side, [highest](double& price) { price -= highest; });
}

}  // namespace

void MunkresWithScaling(DenseRows& rows, int32_t side, Matching& matching, PathTree& tree,
                        Budget& budget) {
  for (int32_t restarts = 0; restarts < kMaxRestarts; ++restarts) {
    const size_t patience = (kPatiencePerRow << restarts) * side;
    const double priceMove = Munkres(rows, matching, tree, budget, patience);
    if (priceMove == 0) return;
    // The short auction's bids are not limited, and may have left huge prices.
    if (restarts == 0) std::fill_n(matching.columnPrice.begin(), side, 0.0);
    ScalePrices(rows, side, matching, priceMove, budget);
    if (budget.cutOff()) return;
    matching.Reopen(side, side);
  }
  Munkres(rows, matching, tree, budget);
}

}  // namespace decitrack
