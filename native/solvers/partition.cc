#include "solvers/partition.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "solvers/partition_search.h"

namespace decitrack {
namespace {

using std::to_string;

constexpr double kLargestCost = 1e100;

void Check(const SetFamily& family) {
  const auto& offsets = family.offsets;
  if (offsets.size() != family.costs.size() + 1 || offsets.front() != 0 ||
      static_cast<size_t>(offsets.back()) != family.members.size() ||
      !std::is_sorted(offsets.begin(), offsets.end())) {
    throw InvalidProblem("the offsets do not fit the sets");
  }
  std::vector<int32_t> lastSetOf(family.items, kNone);
  for (int32_t set = 0; set < family.size(); ++set) {
    const auto refuse = [set](const std::string& cause) {
      throw InvalidProblem("sets[" + to_string(set) + "] " + cause);
    };
    if (!(std::fabs(family.costs[set]) <= kLargestCost) && family.costs[set] != kInfinity) {
      refuse("must cost from -1e100 to 1e100, or Infinity");
    }
    if (family[set].size() == 0) refuse("has no items");
    for (const int32_t item : family[set]) {
      if (item < 0 || item >= family.items) {
        refuse("has item " + to_string(item) + ", but there are " + to_string(family.items) +
               " items, numbered from 0");
      }
      if (std::exchange(lastSetOf[item], set) == set)
        refuse("has item " + to_string(item) + " twice");
    }
  }
}

// All but those that are forbidden, or that cost as much as their items do one by one.
std::vector<int32_t> UsefulSets(const SetFamily& family) {
  std::vector<double> alone(family.items, kInfinity);
  for (int32_t set = 0; set < family.size(); ++set) {
    double& least = alone[*family[set].begin()];
    if (family[set].size() == 1) least = std::min(least, family.costs[set]);
  }
  std::vector<int32_t> useful;
  for (int32_t set = 0; set < family.size(); ++set) {
    if (family.costs[set] == kInfinity) continue;
    const double saving = -family.ReducedCost(set, alone);
    if (saving > 0 || (saving == 0 && family[set].size() == 1)) useful.push_back(set);
  }
  return useful;
}

}  // namespace

Partition SolvePartition(const SetFamily& family, Budget& budget) {
  Check(family);
  std::vector<int32_t> sets = UsefulSets(family);

  // In any cover an item bears an equal part of its set's cost, from the least to the most here.
  std::vector<double> least(family.items, kInfinity);
  std::vector<double> most(family.items, -kInfinity);
  bool isWhole = true;
  for (const int32_t set : sets) {
    const double cost = family.costs[set];
    const double part = cost / family[set].size();
    isWhole = isWhole && cost == std::floor(cost);
    for (const int32_t item : family[set]) {
      least[item] = std::min(least[item], part);
      most[item] = std::max(most[item], part);
    }
  }
  double dearerThanAny = 1;
  for (int32_t item = 0; item < family.items; ++item) {
    if (least[item] == kInfinity) {
      throw InvalidProblem("there is no cover: item " + to_string(item) + " is in no allowed set");
    }
    dearerThanAny += std::ceil(most[item] + std::fabs(most[item]) / 2);
  }

  PartitionSearch search(isWhole, budget);
  Cover cover = search.Solve(family, std::move(sets), least, dearerThanAny);
  if (!cover.isFound) {
    throw InvalidProblem(search.isExhaustive()
                             ? "there is no cover: no choice of sets holds each item exactly once"
                             : "no cover was found in the time allowed; a set of its own for each "
                               "item guarantees one");
  }
  std::sort(cover.sets.begin(), cover.sets.end());
  double cost = 0;
  for (const int32_t set : cover.sets) cost += family.costs[set];
  const bool isProved = search.isExhaustive() || cover.bound >= cover.cost;
  return {std::move(cover.sets), cost, isProved ? cost : std::min(cost, cover.bound)};
}

}  // namespace decitrack
