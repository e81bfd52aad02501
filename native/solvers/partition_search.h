#pragma once

#include <cstdint>
#include <vector>

#include "solvers/budget.h"
#include "solvers/components.h"
#include "solvers/relaxation.h"
#include "solvers/set_family.h"

namespace decitrack {

// The result of a search for a cover that costs less than a cutoff.
struct Cover {
  bool isFound = false;
  double cost = 0;   // The cutoff, if none was found.
  double bound = 0;  // No cover costs less than this, which is at most the cost.
  std::vector<int32_t> sets;
};

// Depth-first branch and bound. Each node drops the sets whose reduced cost rules them out, and
// what is left often falls apart into components, whose searches then add up and do not multiply.
class PartitionSearch {
 public:
  PartitionSearch(bool costsAreWhole, Budget& budget)
      : costsAreWhole_(costsAreWhole), budget_(budget) {}

  // Covers all the family's items with some of `sets`. `prices` need only be a fair guess.
  Cover Solve(const SetFamily& family, std::vector<int32_t> sets, const std::vector<double>& prices,
              double cutoff);

  bool isExhaustive() const { return !budget_.cutOff() && !wasTooDeep_; }

 private:
  Cover SolveComponents(const SetFamily& family, const std::vector<Component>& components,
                        const std::vector<double>& prices, double cutoff);
  Cover SolveConnected(const SetFamily& family, std::vector<double> prices, double cutoff);
  void Descend(const SetFamily& family, const Relaxation& relaxation, Cover& best);
  double Ceiling(const SetFamily& family, const Cover& best) const;

  bool costsAreWhole_;
  Budget& budget_;
  int32_t depth_ = 0;
  int64_t heldMembers_ = 0;
  bool wasTooDeep_ = false;
};

}  // namespace decitrack
