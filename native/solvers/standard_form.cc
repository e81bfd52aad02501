#include "solvers/standard_form.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>
#include <utility>

namespace decitrack {
namespace {

using std::to_string;

constexpr double kOverflowScale = 0x1p-61;  // A power of two, so that scaling is exact.

void CheckCost(int32_t row, int32_t column, double cost) {
  if (cost > -kInfinity) return;
  throw InvalidProblem("the cost at row " + to_string(row) + ", column " + to_string(column) +
                       " is " + (std::isnan(cost) ? "NaN" : "-Infinity") +
                       "; use null or Infinity to forbid a pair");
}

bool IsHuge(double cost) { return cost < kInfinity && std::fabs(cost) > kLargestOrdinaryCost; }

double Scaled(double cost, double factor) { return cost == kInfinity ? cost : cost * factor; }

void Number(std::vector<int32_t>& nodes, int32_t count, int32_t first) {
  nodes.resize(count);
  std::iota(nodes.begin(), nodes.end(), first);
}

}  // namespace

StandardForm::StandardForm(int32_t maxRows, int32_t maxColumns, const Kernels& kernels)
    : kernels_(&kernels), placeOfColumn_(maxRows + maxColumns), costOfRow_(maxRows) {
  for (auto* nodes : {&rowNodes_, &columnNodes_, &newRowNodes_, &newColumnNodes_}) {
    nodes->reserve(maxRows + maxColumns);
  }
}

void StandardForm::Reserve(size_t pairs) {
  for (Copy* copy : {&copy_, &spare_}) {
    copy->costs.Reserve(pairs);
    copy->indices.Reserve(pairs);
    copy->offsets.Reserve(costOfRow_.size() + 2);
  }
}

void StandardForm::Release() {
  matrix_ = {};
  copy_ = {};
  spare_ = {};
}

void StandardForm::Load(const AssignmentProblem& problem) {
  matrix_ = problem.matrix;
  callerRows_ = matrix_.rows;
  callerLeaveOutCost_ = problem.leaveOutCost;
  Number(rowNodes_, matrix_.rows, 0);
  Number(columnNodes_, matrix_.columns, matrix_.rows);
  if (!matrix_.isDense()) CopySparse(problem);

  const double sign = problem.maximize ? -1 : 1;
  const double factor = NeedsScaling(problem) ? sign * kOverflowScale : sign;
  restoringFactor_ = 1 / factor;
  leaveOutCost_ = Scaled(problem.leaveOutCost, factor);

  const bool isTall = matrix_.rows > matrix_.columns && leaveOutCost_ == kInfinity;
  const bool transpose = isTall && matrix_.isDense();
  if (factor != 1 || transpose) CopyScaled(factor, transpose);
  const auto always = [](int32_t /*line*/) { return true; };
  if (isTall && !transpose) Turn(always, always);
}

void StandardForm::CopySparse(const AssignmentProblem& problem) {
  const CostMatrix& given = problem.matrix;
  double* costs = copy_.costs.Reserve(problem.storedPairs);
  int32_t* indices = copy_.indices.Reserve(problem.storedPairs);
  int32_t* offsets = copy_.offsets.Reserve(given.rows + 2);
  auto& lastRowOf = placeOfColumn_;
  std::fill_n(lastRowOf.begin(), given.columns, kNone);

  offsets[0] = ReadOnce(given.offsets[0]);
  if (offsets[0] != 0) throw InvalidProblem("offsets[0] must be 0");
  for (int32_t row = 0; row < given.rows; ++row) {
    const int32_t end = offsets[row + 1] = ReadOnce(given.offsets[row + 1]);
    if (end < offsets[row] || static_cast<size_t>(end) > problem.storedPairs) {
      throw InvalidProblem("offsets[" + to_string(row + 1) + "] is " + to_string(end) +
                           ", but must be from " + to_string(offsets[row]) + " to " +
                           to_string(problem.storedPairs));
    }
    for (int32_t at = offsets[row]; at < end; ++at) {
      const int32_t column = indices[at] = ReadOnce(given.indices[at]);
      if (column < 0 || column >= given.columns) {
        throw InvalidProblem("indices[" + to_string(at) + "] is " + to_string(column) +
                             ", but there are " + to_string(given.columns) + " columns");
      }
      if (std::exchange(lastRowOf[column], row) == row) {
        throw InvalidProblem("row " + to_string(row) + " has column " + to_string(column) +
                             " twice");
      }
    }
  }
  std::copy_n(given.costs, offsets[given.rows], costs);
  matrix_ = {given.rows, given.columns, costs, offsets, indices};
}

// Checks the costs on the way.
bool StandardForm::NeedsScaling(const AssignmentProblem& problem) const {
  if (!(problem.leaveOutCost > -kInfinity)) {
    throw InvalidProblem("unassignedCost must not be NaN or -Infinity");
  }
  if (kernels_->areOrdinary(matrix_.costs, matrix_.pairs())) return IsHuge(problem.leaveOutCost);
  for (int32_t row = 0; row < matrix_.rows; ++row) {
    matrix_.ForEachPair(row, [&](int32_t column, double cost) { CheckCost(row, column, cost); });
  }
  return true;
}

void StandardForm::CopyScaled(double factor, bool transpose) {
  const size_t pairs = matrix_.pairs();
  double* costs = copy_.costs.Reserve(pairs);
  if (transpose) {
    constexpr int32_t kBand = 8;  // Rows read together, so that whole cache lines are written.
    for (int32_t first = 0; first < matrix_.rows; first += kBand) {
      const int32_t end = std::min(first + kBand, matrix_.rows);
      for (int32_t column = 0; column < matrix_.columns; ++column) {
        double* line = costs + static_cast<size_t>(column) * matrix_.rows;
        for (int32_t row = first; row < end; ++row) {
          line[row] = Scaled(matrix_.DenseRow(row)[column], factor);
        }
      }
    }
    std::swap(matrix_.rows, matrix_.columns);
    rowNodes_.swap(columnNodes_);
  } else {
    for (size_t at = 0; at < pairs; ++at) costs[at] = Scaled(matrix_.costs[at], factor);
  }
  matrix_.costs = costs;
}

void StandardForm::TurnSurplus(const Cardinality& blocks) {
  Turn([&](int32_t row) { return blocks.IsSurplusRow(row); },
       [&](int32_t column) { return blocks.IsScarceColumn(column); });
}

// Turned rows become columns, and turned columns rows. A pair is kept if both or neither turn.
template <class IsTurnedRow, class IsTurnedColumn>
void StandardForm::Turn(IsTurnedRow isTurnedRow, IsTurnedColumn isTurnedColumn) {
  newRowNodes_.clear();
  newColumnNodes_.clear();
  const auto place = [](std::vector<int32_t>& side, int32_t node) {
    side.push_back(node);
    return static_cast<int32_t>(side.size()) - 1;
  };
  for (int32_t column = 0; column < matrix_.columns; ++column) {
    placeOfColumn_[column] =
        place(isTurnedColumn(column) ? newRowNodes_ : newColumnNodes_, columnNodes_[column]);
  }
  const auto firstRow = static_cast<int32_t>(newRowNodes_.size());
  const auto firstColumn = static_cast<int32_t>(newColumnNodes_.size());
  for (int32_t row = 0; row < matrix_.rows; ++row) {
    place(isTurnedRow(row) ? newColumnNodes_ : newRowNodes_, rowNodes_[row]);
  }

  const auto forEachKeptPair = [&](auto visit) {
    int32_t nextRow = firstRow;
    int32_t nextColumn = firstColumn;
    for (int32_t row = 0; row < matrix_.rows; ++row) {
      const bool isTurned = isTurnedRow(row);
      const int32_t own = isTurned ? nextColumn++ : nextRow++;
      matrix_.ForEachPair(row, [&](int32_t column, double cost) {
        if (cost == kInfinity || isTurnedColumn(column) != isTurned) return;
        const int32_t other = placeOfColumn_[column];
        visit(isTurned ? other : own, isTurned ? own : other, cost);
      });
    }
  };

  // A counting sort, in which offsets[row + 1] moves from the row's start to its end.
  const auto rows = static_cast<int32_t>(newRowNodes_.size());
  int32_t* offsets = spare_.offsets.Reserve(rows + 2);
  std::fill_n(offsets, rows + 2, 0);
  forEachKeptPair([&](int32_t row, int32_t /*column*/, double /*cost*/) { ++offsets[row + 2]; });
  std::partial_sum(offsets, offsets + rows + 2, offsets);
  const int32_t pairs = offsets[rows + 1];
  double* costs = spare_.costs.Reserve(pairs);
  int32_t* indices = spare_.indices.Reserve(pairs);
  forEachKeptPair([&](int32_t row, int32_t column, double cost) {
    const int32_t at = offsets[row + 1]++;
    indices[at] = column;
    costs[at] = cost;
  });

  matrix_ = {rows, static_cast<int32_t>(newColumnNodes_.size()), costs, offsets, indices};
  std::swap(copy_, spare_);
  rowNodes_.swap(newRowNodes_);
  columnNodes_.swap(newColumnNodes_);
}

double StandardForm::Answer(const int32_t* columnOf, int32_t* rowToColumn) {
  std::fill_n(rowToColumn, callerRows_, kNone);
  std::fill_n(costOfRow_.begin(), callerRows_,
              callerLeaveOutCost_ < kInfinity ? callerLeaveOutCost_ : 0);
  for (int32_t row = 0; row < matrix_.rows; ++row) {
    const int32_t column = columnOf[row];
    if (column == kNone) continue;
    const auto [callerRow, columnNode] = std::minmax(rowNodes_[row], columnNodes_[column]);
    rowToColumn[callerRow] = columnNode - callerRows_;
    costOfRow_[callerRow] = Restored(matrix_.At(row, column));
  }
  return std::accumulate(costOfRow_.begin(), costOfRow_.begin() + callerRows_, 0.0);
}

}  // namespace decitrack
