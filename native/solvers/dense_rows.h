#pragma once

#include <cstdint>
#include <vector>

#include "solvers/cost_matrix.h"
#include "solvers/kernels.h"
#include "solvers/matching.h"

namespace decitrack {

// A dense matrix as `Rows` (matching.h). Each row that a search meets is one contiguous sweep.
class DenseRows {
 public:
  DenseRows(int32_t maxColumns, const Kernels& kernels);

  void Use(const CostMatrix& matrix);

  int32_t Length(int32_t /*row*/) const { return matrix_.columns; }

  TwoCheapest Cheapest(int32_t row, const Matching& matching) const {
    return kernels_->cheapest(matrix_.DenseRow(row), matching.columnPrice.data(), matrix_.columns);
  }

  int32_t BreakTie(int32_t row, const TwoCheapest& two, const Matching& matching);

  PathEnd Search(int32_t root, const Matching& matching, PathTree& tree);

 private:
  struct Scanned {
    int32_t row;
    double base;  // The row's distance less its price.
  };

  int32_t FreeColumnAt(double distance, const Matching& matching);
  size_t Reacher(int32_t column, double distance, size_t last, const Matching& matching) const;
  void TracePath(size_t last, const Matching& matching, PathTree& tree) const;

  const Kernels* vectorKernels_;
  const Kernels* kernels_;
  CostMatrix matrix_;
  std::vector<double> distances_;   // Infinite once a column is settled.
  std::vector<double> openPrices_;  // Minus infinity once it is, so that no sweep reaches it again.
  std::vector<Scanned> scanned_;    // The root, and then the row of each settled column.
  std::vector<int32_t> freeColumns_;
  int32_t firstFree_ = 0;  // In the auction, which frees no column, all those before it are held.
};

}  // namespace decitrack
