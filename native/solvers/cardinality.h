#pragma once

#include <cstdint>
#include <vector>

#include "solvers/cost_matrix.h"
#include "solvers/matching.h"

namespace decitrack {

// Pairs as many rows as can be paired, whatever it costs, by breadth-first searches from all the
// unpaired rows at once.
class Cardinality {
 public:
  Cardinality(int32_t maxRows, int32_t maxColumns);

  // Extends the matching, without regard to its prices. Returns whether every row has a column.
  bool Maximize(const CostMatrix& matrix, Matching& matching);

  // After Maximize, the overdetermined block of Dulmage and Mendelsohn: the rows that some largest
  // matching leaves out, and their columns, which every largest matching gives to such rows.
  bool IsSurplusRow(int32_t row) const { return rootOf_[row] != kNone; }
  bool IsScarceColumn(int32_t column) const { return reachedFrom_[column] != kNone; }

 private:
  bool GrowForest(const CostMatrix& matrix, Matching& matching);

  std::vector<int32_t> rootOf_;
  std::vector<int32_t> reachedFrom_;
  std::vector<int32_t> queue_;
};

}  // namespace decitrack
