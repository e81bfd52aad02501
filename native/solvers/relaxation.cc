#include "solvers/relaxation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

#include "solvers/dual_simplex.h"

namespace decitrack {
namespace {

constexpr int32_t kCoreSetsPerItem = 6;
constexpr int32_t kMaxSiftings = 60;

}  // namespace

Relaxation::Relaxation(const SetFamily& family, std::vector<double> prices)
    : family_(family),
      prices_(std::move(prices)),
      shares_(family.size()),
      bound_(Evaluate(prices_, reduced_)),
      isInCore_(family.size()) {
  const bool isSmall = family.size() <= 2 * kCoreSetsPerItem * family.items;
  for (int32_t set = 0; set < family.size(); ++set) {
    if (!isSmall && family[set].size() > 1) continue;
    core_.push_back(set);
    isInCore_[set] = true;
  }
  if (!isSmall) GrowCore(reduced_, kInfinity);
}

double Relaxation::Evaluate(const std::vector<double>& prices, std::vector<double>& reduced) const {
  reduced.resize(family_.size());
  double bound = 0;
  for (int32_t set = 0; set < family_.size(); ++set) {
    reduced[set] = family_.ReducedCost(set, prices);
    bound += std::min(reduced[set], 0.0);
  }
  // Large prices that cancel must not pass their rounding off as a bound.
  constexpr double kRounding = 16 * std::numeric_limits<double>::epsilon();
  for (const double price : prices) bound += price - kRounding * std::fabs(price);
  return bound;
}

bool Relaxation::KeepIfBetter(const std::vector<double>& prices, const std::vector<double>& reduced,
                              double bound) {
  if (!(bound > bound_ && bound < kInfinity)) return false;
  bound_ = bound;
  prices_ = prices;
  reduced_ = reduced;
  return true;
}

// Adds each item's cheapest few sets, of those whose reduced cost is below a limit.
bool Relaxation::GrowCore(const std::vector<double>& reduced, double below) {
  using Cheapest = std::array<std::pair<double, int32_t>, kCoreSetsPerItem>;
  Cheapest none;
  none.fill({below, kNone});
  std::vector<Cheapest> cheapest(family_.items, none);
  for (int32_t set = 0; set < family_.size(); ++set) {
    if (!(reduced[set] < below) || isInCore_[set]) continue;
    for (const int32_t item : family_[set]) {
      Cheapest& few = cheapest[item];
      if (!(reduced[set] < few.back().first)) continue;
      size_t at = few.size() - 1;
      for (; at > 0 && reduced[set] < few[at - 1].first; --at) few[at] = few[at - 1];
      few[at] = {reduced[set], set};
      break;  // Listed once, so that the lists of a set's other items stay varied.
    }
  }
  const size_t before = core_.size();
  for (const Cheapest& few : cheapest) {
    for (const auto& [cost, set] : few) {
      if (set == kNone) break;
      core_.push_back(set);
      isInCore_[set] = true;
    }
  }
  return core_.size() > before;
}

void Relaxation::Tighten(double ceiling, Budget& budget) {
  if (!budget.Step()) return;
  if (family_.items <= kMaxSimplexItems) {
    Sift(ceiling, budget);
  } else {
    Ascend(ceiling, budget);
  }
}

// Solves the programme of the core, and adds the sets that its prices make attractive.
void Relaxation::Sift(double ceiling, Budget& budget) {
  std::vector<double> reduced;
  for (int32_t sifting = 0; sifting < kMaxSiftings; ++sifting) {
    std::vector<double> prices = prices_;
    const std::vector<double> shares = DualSimplex(family_.Subset(core_), ceiling, prices, budget);
    for (size_t at = 0; at < core_.size(); ++at)
      shares_[core_[at]] = shares[at] > 0 ? shares[at] : 0;
    KeepIfBetter(prices, reduced, Evaluate(prices, reduced));
    budget.Charge(static_cast<int64_t>(family_.members.size()));
    if (bound_ >= ceiling || !budget.Step() || !GrowCore(reduced, 0)) return;
  }
}

// Barahona and Anbil, "The volume algorithm: producing primal solutions with a subgradient method".
void Relaxation::Ascend(double ceiling, Budget& budget) {
  constexpr int32_t kMaxSteps = 600;
  constexpr int32_t kPatience = 10;
  constexpr double kWeightOfNewest = 0.05;
  std::vector<double> direction(family_.items);
  std::vector<double> prices = prices_;
  std::vector<double> reduced = reduced_;
  double stride = 0.1;
  int32_t failures = 0;
  for (int32_t step = 0; step < kMaxSteps && bound_ < ceiling && budget.Step(); ++step) {
    const double weight = std::max(kWeightOfNewest, 1.0 / (step + 1));
    for (double& uncovered : direction) uncovered += weight * (1 - uncovered);
    for (int32_t set = 0; set < family_.size(); ++set) {
      shares_[set] *= 1 - weight;
      if (!(reduced[set] < 0)) continue;
      shares_[set] += weight;
      for (const int32_t item : family_[set]) direction[item] -= weight;
    }
    const double norm =
        std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0);
    if (norm == 0) break;
    const double length = stride * (ceiling - bound_) / norm;
    for (int32_t item = 0; item < family_.items; ++item) {
      prices[item] = prices_[item] + length * direction[item];
    }
    budget.Charge(static_cast<int64_t>(family_.members.size()));
    if (KeepIfBetter(prices, reduced, Evaluate(prices, reduced))) {
      stride = std::min(2.0, stride * 1.1);
      failures = 0;
    } else if (++failures % kPatience == 0) {
      stride /= 2;
    }
  }
  GrowCore(reduced_, kInfinity);
}

std::vector<int32_t> Relaxation::Round() const {
  std::vector<std::tuple<double, double, int32_t, int32_t>> order;
  order.reserve(core_.size());
  for (const int32_t set : core_) {
    order.emplace_back(-shares_[set], reduced_[set], -family_[set].size(), set);
  }
  std::sort(order.begin(), order.end());

  std::vector<int32_t> chosen;
  std::vector<uint8_t> isCovered(family_.items);
  int32_t uncovered = family_.items;
  for (auto next = order.begin(); next != order.end() && uncovered > 0; ++next) {
    const int32_t set = std::get<3>(*next);
    const SetFamily::Members items = family_[set];
    if (std::any_of(items.begin(), items.end(), [&](int32_t item) { return isCovered[item]; }))
      continue;
    for (const int32_t item : items) isCovered[item] = 1;
    uncovered -= items.size();
    chosen.push_back(set);
  }
  if (uncovered > 0) chosen.clear();
  return chosen;
}

}  // namespace decitrack
