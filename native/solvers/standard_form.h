#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "solvers/cardinality.h"
#include "solvers/cost_matrix.h"
#include "solvers/kernels.h"
#include "solvers/scratch.h"

namespace decitrack {

// An assignment problem as a caller gives it. Nothing in its arrays is trusted.
struct AssignmentProblem {
  CostMatrix matrix;
  size_t storedPairs = 0;  // The length of a sparse matrix's costs and indices.
  bool maximize = false;
  double leaveOutCost = kInfinity;  // With none, as many rows as possible are paired.
};

// The caller's problem as the solvers want it: checked, a minimisation, safe from overflow, and
// turned so that the rows are the side that is to be paired in full. Where a dense problem is all
// that already, it is not copied.
class StandardForm {
 public:
  StandardForm(int32_t maxRows, int32_t maxColumns, const Kernels& kernels);

  // After this, no problem with at most so many pairs allocates.
  void Reserve(size_t pairs);
  void Release();

  // Throws InvalidProblem.
  void Load(const AssignmentProblem& problem);

  // For a matrix that has no pairing of all its rows. Turns its overdetermined block on its side
  // and drops the pairs that no largest matching uses. The pairings of all the new rows are then
  // exactly the largest matchings, and no large number has to stand in for a missing pair.
  void TurnSurplus(const Cardinality& blocks);

  const CostMatrix& matrix() const { return matrix_; }
  double leaveOutCost() const { return leaveOutCost_; }

  // A cost or a price in the caller's sign and scale.
  double Restored(double cost) const { return cost * restoringFactor_; }

  // The caller's rows are numbered from 0 and its columns after them, as nodes.
  int32_t NodeOfRow(int32_t row) const { return rowNodes_[row]; }
  int32_t NodeOfColumn(int32_t column) const { return columnNodes_[column]; }

  // Writes the caller's rowToColumn, and returns its total, summed in the order of those rows.
  double Answer(const int32_t* columnOf, int32_t* rowToColumn);

 private:
  struct Copy {
    Scratch<double> costs;
    Scratch<int32_t> offsets;
    Scratch<int32_t> indices;
  };

  void CopySparse(const AssignmentProblem& problem);
  bool NeedsScaling(const AssignmentProblem& problem) const;
  void CopyScaled(double factor, bool transpose);
  template <class IsTurnedRow, class IsTurnedColumn>
  void Turn(IsTurnedRow isTurnedRow, IsTurnedColumn isTurnedColumn);

  const Kernels* kernels_;
  CostMatrix matrix_;
  int32_t callerRows_ = 0;
  double callerLeaveOutCost_ = kInfinity;
  double leaveOutCost_ = kInfinity;
  double restoringFactor_ = 1;
  Copy copy_;  // What matrix_ views, unless that is the caller's.
  Copy spare_;
  std::vector<int32_t> rowNodes_;
  std::vector<int32_t> columnNodes_;
  std::vector<int32_t> newRowNodes_;
  std::vector<int32_t> newColumnNodes_;
  std::vector<int32_t> placeOfColumn_;
  std::vector<double> costOfRow_;
};

}  // namespace decitrack
