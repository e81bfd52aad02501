#include "solvers/partition_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solvers/branching.h"

namespace decitrack {
namespace {

// These bound the stack and the memory. A search that meets one goes on, but proves nothing.
constexpr int32_t kMaxDepth = 600;
constexpr int64_t kMaxHeldMembers = 50'000'000;

// Covers that differ by less than this share of their costs are equally good.
constexpr double kTolerance = 1e-11;

void Offer(const SetFamily& family, std::vector<int32_t> sets, Cover& best) {
  double cost = 0;
  for (const int32_t set : sets) cost += family.costs[set];
  if (!sets.empty() && cost < best.cost) best = {true, cost, best.bound, std::move(sets)};
}

double BoundOf(const SetFamily& family, const Component& component,
               const std::vector<double>& prices) {
  if (component.sets.size() == 1) return family.costs[component.sets[0]];
  double bound = 0;
  for (const int32_t item : component.items)
    bound += prices[item] - 1e-14 * std::fabs(prices[item]);
  for (const int32_t set : component.sets) bound += std::min(0.0, family.ReducedCost(set, prices));
  return bound;
}

}  // namespace

Cover PartitionSearch::Solve(const SetFamily& family, std::vector<int32_t> sets,
                             const std::vector<double>& prices, double cutoff) {
  const auto components = SplitIntoComponents(family, std::move(sets));
  if (!components) return {false, cutoff, cutoff, {}};
  return SolveComponents(family, *components, prices, cutoff);
}

Cover PartitionSearch::SolveComponents(const SetFamily& family,
                                       const std::vector<Component>& components,
                                       const std::vector<double>& prices, double cutoff) {
  std::vector<double> boundAfter(components.size() + 1);
  for (size_t at = components.size(); at > 1; --at) {
    const double bound = BoundOf(family, components[at - 1], prices);
    boundAfter[at - 2] = boundAfter[at - 1] + (costsAreWhole_ ? std::floor(bound) : bound);
  }

  Cover all;
  std::vector<int32_t> placeOf(family.items);
  for (size_t at = 0; at < components.size(); ++at) {
    const Component& component = components[at];
    const double room = cutoff - all.cost - boundAfter[at];
    Cover cover;
    if (component.sets.size() == 1) {
      const double cost = family.costs[component.sets[0]];
      cover = {cost < room, cost, cost, {0}};
    } else {
      std::vector<double> ownPrices;
      ownPrices.reserve(component.items.size());
      for (const int32_t item : component.items) ownPrices.push_back(prices[item]);
      cover = SolveConnected(FamilyOf(family, component, placeOf), std::move(ownPrices), room);
    }
    all.bound += cover.bound;
    if (!cover.isFound) return {false, cutoff, std::min(cutoff, all.bound + boundAfter[at]), {}};
    all.cost += cover.cost;
    for (const int32_t set : cover.sets) all.sets.push_back(component.sets[set]);
  }
  all.isFound = all.cost < cutoff;
  return all;
}

// The bound at which nothing better than `best` can exist.
double PartitionSearch::Ceiling(const SetFamily& family, const Cover& best) const {
  double size = std::fabs(best.cost);
  for (const int32_t set : best.sets) size += std::fabs(family.costs[set]);
  const double rounding = kTolerance * size;
  return best.cost - std::max(rounding, costsAreWhole_ ? 0.999 - rounding : 0);
}

Cover PartitionSearch::SolveConnected(const SetFamily& family, std::vector<double> prices,
                                      double cutoff) {
  Cover best{false, cutoff, -kInfinity, {}};
  Relaxation relaxation(family, std::move(prices));
  budget_.Charge(static_cast<int64_t>(family.members.size()));
  // Lower down, the parent's rounding has already tried these prices.
  if (depth_ == 0) Offer(family, relaxation.Round(), best);
  if (relaxation.bound() < Ceiling(family, best)) {
    relaxation.Tighten(Ceiling(family, best), budget_);
    if (relaxation.bound() < Ceiling(family, best)) Offer(family, relaxation.Round(), best);
  }

  best.bound = relaxation.bound();
  if (best.bound < Ceiling(family, best) && budget_.Step()) {
    if (depth_ < kMaxDepth && heldMembers_ < kMaxHeldMembers) {
      const auto held = static_cast<int64_t>(family.members.size());
      ++depth_;
      heldMembers_ += held;
      Descend(family, relaxation, best);
      heldMembers_ -= held;
      --depth_;
    } else {
      wasTooDeep_ = true;
    }
  }
  if (best.bound >= Ceiling(family, best)) best.bound = best.cost;
  return best;
}

void PartitionSearch::Descend(const SetFamily& family, const Relaxation& relaxation, Cover& best) {
  const auto withoutDearSets = [&](std::vector<int32_t> sets) {
    const double room = Ceiling(family, best) - relaxation.bound();
    const auto isDear = [&](int32_t set) { return relaxation.reducedCosts()[set] >= room; };
    sets.erase(std::remove_if(sets.begin(), sets.end(), isDear), sets.end());
    return sets;
  };
  double bound = kInfinity;
  const auto take = [&](Cover cover) {
    bound = std::min(bound, cover.bound);
    if (cover.isFound) Offer(family, std::move(cover.sets), best);
  };

  std::vector<int32_t> all(family.size());
  std::iota(all.begin(), all.end(), 0);
  const auto components = SplitIntoComponents(family, withoutDearSets(std::move(all)));
  if (components && (components->size() > 1 || components->front().sets.size() == 1)) {
    take(SolveComponents(family, *components, relaxation.prices(), best.cost));
  } else if (components) {
    for (auto& sets : Branch(family, components->front().sets, relaxation.shares())) {
      if (relaxation.bound() >= Ceiling(family, best)) break;
      if (!budget_.Step()) return;
      take(Solve(family, withoutDearSets(std::move(sets)), relaxation.prices(), best.cost));
    }
  }
  best.bound = std::min(best.cost, std::max(best.bound, bound));
}

}  // namespace decitrack
