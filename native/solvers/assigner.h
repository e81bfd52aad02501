#pragma once

#include <cstddef>
#include <cstdint>

#include "solvers/auction.h"
#include "solvers/budget.h"
#include "solvers/cardinality.h"
#include "solvers/dense_rows.h"
#include "solvers/frontier.h"
#include "solvers/greedy.h"
#include "solvers/kernels.h"
#include "solvers/matching.h"
#include "solvers/standard_form.h"

namespace decitrack {

struct AssignmentSettings {
  double bidsPerRow = AuctionSettings{}.bidsPerRow;
  double tolerance = 0;  // How far from the optimum the total may be.
};

struct AssignmentOutcome {
  double cost;
  double gap;  // The optimum is no farther from the cost than this. Zero when it is proved.
};

// JVC for any problem within the limits: an auction, then Munkres, then greedy completion.
class Assigner {
 public:
  Assigner(int32_t maxRows, int32_t maxColumns, const Kernels& kernels);

  // After this, no problem with at most so many pairs allocates.
  void Reserve(size_t pairs) { form_.Reserve(pairs); }
  // Frees the memory that grows with the number of pairs.
  void Release() { form_.Release(); }

  // Throws InvalidProblem.
  AssignmentOutcome Solve(const AssignmentProblem& problem, const AssignmentSettings& settings,
                          Budget& budget, int32_t* rowToColumn);

  // The last solve's dual prices: those of the caller's rows, and then of its columns.
  void WritePrices(double* prices) const;

  StandardForm& form() { return form_; }
  const Matching& matching() const { return matching_; }

 private:
  bool PairEveryRow(const AssignmentSettings& settings, Budget& budget);
  template <class Rows>
  double Gap(Rows& rows);

  int32_t maxRows_;
  int32_t maxColumns_;
  StandardForm form_;
  Matching matching_;
  PathTree tree_;
  Frontier frontier_;
  DenseRows dense_;
  Greedy greedy_;
  Cardinality cardinality_;
};

}  // namespace decitrack
