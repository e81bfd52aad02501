#pragma once

#include <cstdint>
#include <vector>

#include "solvers/budget.h"
#include "solvers/set_family.h"

namespace decitrack {

// Set partitioning's Lagrangian relaxation. With a price for each item, no cover costs less than
// the sum of the prices and of every negative reduced cost.
class Relaxation {
 public:
  Relaxation(const SetFamily& family, std::vector<double> prices);

  // Looks for better prices, until the bound is the linear programme's or reaches `ceiling`.
  void Tighten(double ceiling, Budget& budget);

  // Disjoint sets that cover every item, chosen greedily by share and then by reduced cost, or
  // nothing if that fails. It never fails when each item has a set of its own.
  std::vector<int32_t> Round() const;

  double bound() const { return bound_; }
  const std::vector<double>& prices() const { return prices_; }
  const std::vector<double>& reducedCosts() const { return reduced_; }
  // How much of each set the linear programme takes, from 0 to 1.
  const std::vector<double>& shares() const { return shares_; }

 private:
  double Evaluate(const std::vector<double>& prices, std::vector<double>& reduced) const;
  bool KeepIfBetter(const std::vector<double>& prices, const std::vector<double>& reduced,
                    double bound);
  bool GrowCore(const std::vector<double>& reduced, double below);
  void Sift(double ceiling, Budget& budget);
  void Ascend(double ceiling, Budget& budget);

  const SetFamily& family_;
  std::vector<double> prices_;
  std::vector<double> reduced_;
  std::vector<double> shares_;
  double bound_;
  std::vector<int32_t> core_;  // The few sets that look worth taking.
  std::vector<bool> isInCore_;
};

}  // namespace decitrack
