#include "solvers/assigner.h"

#include <algorithm>
#include <cmath>

#include "solvers/munkres.h"
#include "solvers/scaling.h"
#include "solvers/sparse_rows.h"

namespace decitrack {

// Turning a block can make columns of nearly all the rows and columns.
Assigner::Assigner(int32_t maxRows, int32_t maxColumns, const Kernels& kernels)
    : maxRows_(maxRows),
      maxColumns_(maxColumns),
      form_(maxRows, maxColumns, kernels),
      matching_(maxRows, maxRows + maxColumns),
      tree_(maxRows + maxColumns),
      frontier_(maxRows + maxColumns),
      dense_(std::max(maxRows, maxColumns), kernels),
      greedy_(maxRows + maxColumns),
      cardinality_(maxRows, maxRows + maxColumns) {}

AssignmentOutcome Assigner::Solve(const AssignmentProblem& problem,
                                  const AssignmentSettings& settings, Budget& budget,
                                  int32_t* rowToColumn) {
  if (problem.matrix.rows > maxRows_ || problem.matrix.columns > maxColumns_) {
    throw InvalidProblem("the matrix is larger than the solver's limits");
  }
  form_.Load(problem);
  if (!PairEveryRow(settings, budget)) {
    form_.TurnSurplus(cardinality_);
    PairEveryRow(settings, budget);
  }

  double gap = 0;
  if (budget.cutOff() || settings.tolerance > 0) {
    SparseRows sparse(form_.matrix(), frontier_);
    gap = std::fabs(form_.Restored(form_.matrix().isDense() ? Gap(dense_) : Gap(sparse)));
  }
  return {form_.Answer(matching_.columnOf.data(), rowToColumn), gap};
}

// Returns false if that cannot be done, and no row may be left out.
bool Assigner::PairEveryRow(const AssignmentSettings& settings, Budget& budget) {
  const CostMatrix& matrix = form_.matrix();
  matching_.Reset(matrix.rows, matrix.columns, form_.leaveOutCost());
  matching_.Enqueue(0, matrix.rows);
  const double epsilon =
      settings.tolerance / std::fabs(form_.Restored(1)) / std::max(matrix.rows, 1);
  const AuctionSettings auction{settings.bidsPerRow, epsilon};
  if (matrix.isDense()) {
    dense_.Use(matrix);
    Auction(dense_, matching_, auction, budget);
    if (matrix.rows == matrix.columns && form_.leaveOutCost() == kInfinity &&
        settings.bidsPerRow > 0) {
      MunkresWithScaling(dense_, matrix.rows, matching_, tree_, budget);
    } else {
      Munkres(dense_, matching_, tree_, budget);
    }
  } else {
    SparseRows sparse(matrix, frontier_);
    Auction(sparse, matching_, auction, budget);
    Munkres(sparse, matching_, tree_, budget);
  }
  if (matching_.waiting.empty()) return true;
  greedy_.Complete(matrix, matching_);
  return matching_.leaveOutCost < kInfinity || cardinality_.Maximize(matrix, matching_);
}

// The total less the dual bound of the column prices, as a sum of terms that are never negative.
// It prices every row afresh, so it holds however the matching was reached.
template <class Rows>
double Assigner::Gap(Rows& rows) {
  const CostMatrix& matrix = form_.matrix();
  double gap = 0;
  for (int32_t row = 0; row < matrix.rows; ++row) {
    const int32_t column = matching_.columnOf[row];
    const double paid = column == kNone ? matching_.leaveOutCost
                                        : matrix.At(row, column) - matching_.columnPrice[column];
    matching_.rowPrice[row] = std::min(rows.Cheapest(row, matching_).best, matching_.leaveOutCost);
    gap += paid - matching_.rowPrice[row];
  }
  for (int32_t column = 0; column < matrix.columns; ++column) {
    if (matching_.rowOf[column] == kNone) gap -= matching_.columnPrice[column];
  }
  return gap;
}

void Assigner::WritePrices(double* prices) const {
  for (int32_t row = 0; row < form_.matrix().rows; ++row) {
    prices[form_.NodeOfRow(row)] = form_.Restored(matching_.rowPrice[row]);
  }
  for (int32_t column = 0; column < form_.matrix().columns; ++column) {
    prices[form_.NodeOfColumn(column)] = form_.Restored(matching_.columnPrice[column]);
  }
}

}  // namespace decitrack
