#include "solvers/dense_rows.h"

#include <algorithm>

namespace decitrack {
namespace {

constexpr int32_t kWidestVector = 8;

}  // namespace

DenseRows::DenseRows(int32_t maxColumns, const Kernels& kernels)
    : vectorKernels_(&kernels),
      kernels_(&kernels),
      distances_(maxColumns),
      openPrices_(maxColumns) {
  scanned_.reserve(maxColumns + 1);
  freeColumns_.reserve(maxColumns);
}

void DenseRows::Use(const CostMatrix& matrix) {
  matrix_ = matrix;
  kernels_ = matrix.columns < kWidestVector ? &kScalarKernels : vectorKernels_;
  firstFree_ = 0;
}

// A free column settles the row at once. Where many costs are equal, every row would otherwise want
// the same first two columns, and nearly all would be left to Munkres.
int32_t DenseRows::BreakTie(int32_t row, const TwoCheapest& two, const Matching& matching) {
  const int32_t columns = matrix_.columns;
  while (firstFree_ < columns && matching.rowOf[firstFree_] != kNone) ++firstFree_;
  for (int32_t column = std::max(firstFree_, two.secondColumn); column < columns; ++column) {
    column = kernels_->findReduced(matrix_.DenseRow(row), matching.columnPrice.data(), two.best,
                                   column, columns);
    if (column == kNone) break;
    if (matching.rowOf[column] == kNone) return column;
  }
  return two.secondColumn;
}

PathEnd DenseRows::Search(int32_t root, const Matching& matching, PathTree& tree) {
  const int32_t columns = matrix_.columns;
  std::fill_n(distances_.begin(), columns, kInfinity);
  std::copy_n(matching.columnPrice.begin(), columns, openPrices_.begin());
  tree.settled.clear();
  freeColumns_.clear();
  scanned_.assign(1, {root, 0});

  PathEnd end;
  size_t last = 0;  // The path's last row, in scanned_.
  for (double previous = -kInfinity;;) {
    const auto [row, base] = scanned_.back();
    if (matching.leaveOutCost + base < end.length) {
      end = {matching.leaveOutCost + base, row, kNone};
      last = scanned_.size() - 1;
    }
    const double nearest = kernels_->sweep(matrix_.DenseRow(row), openPrices_.data(), base,
                                           distances_.data(), columns);
    if (!(nearest < end.length)) break;
    // Among equally near columns a free one ends the search, which matters when many costs are
    // equal.
    int32_t column = nearest == previous ? FreeColumnAt(nearest, matching) : kNone;
    if (column == kNone) column = kernels_->find(distances_.data(), nearest, columns);
    if (column == kNone || openPrices_[column] == -kInfinity) break;  // The costs were overwritten.

    const int32_t holder = matching.rowOf[column];
    if (holder == kNone) {
      last = Reacher(column, nearest, scanned_.size() - 1, matching);
      end = {nearest, scanned_[last].row, column};
      break;
    }
    tree.settled.push_back({column, nearest});
    scanned_.push_back({holder, nearest - matching.rowPrice[holder]});
    distances_[column] = kInfinity;
    openPrices_[column] = -kInfinity;
    previous = nearest;
  }
  TracePath(last, matching, tree);
  return end;
}

int32_t DenseRows::FreeColumnAt(double distance, const Matching& matching) {
  if (freeColumns_.empty()) {
    for (int32_t column = 0; column < matrix_.columns; ++column) {
      if (matching.rowOf[column] == kNone) freeColumns_.push_back(column);
    }
  }
  for (const int32_t column : freeColumns_) {
    if (distances_[column] == distance) return column;
  }
  return kNone;
}

// A sweep is much faster for not recording where each distance came from. Only the columns on the
// path need that, and repeating the sweep's arithmetic finds it exactly.
size_t DenseRows::Reacher(int32_t column, double distance, size_t last,
                          const Matching& matching) const {
  const double price = matching.columnPrice[column];
  for (; last > 0; --last) {
    const auto [row, base] = scanned_[last];
    if ((matrix_.DenseRow(row)[column] - price) + base == distance) break;
  }
  return last;
}

void DenseRows::TracePath(size_t last, const Matching& matching, PathTree& tree) const {
  while (last > 0) {
    const auto [column, distance] = tree.settled[last - 1];
    last = Reacher(column, distance, last - 1, matching);
    tree.reachedFrom[column] = scanned_[last].row;
  }
}

}  // namespace decitrack
