#include "solvers/dual_simplex.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

namespace decitrack {
namespace {

constexpr double kZero = 1e-11;         // Less than this in the inverse is rounding.
constexpr double kLeastPivot = 1e-7;    // Smaller pivots would spoil the inverse.
constexpr double kFeasible = 1e-7;      // How far a share may be out of its range.
constexpr double kPerturbation = 1e-8;  // Relative. It keeps ties from stalling the method.
constexpr int32_t kPivotsPerItem = 50;

// The basis starts as one artificial variable for each item, which must end at 0 and so may cost
// anything: it costs the item's price. The leaving variable is chosen by dual steepest edge.
class Simplex {
 public:
  Simplex(const SetFamily& family, std::vector<double>& prices)
      : family_(family),
        holders_(family.Transposed()),
        items_(family.items),
        prices_(prices),
        inverse_(static_cast<size_t>(items_) * items_),
        basic_(items_, kNone),
        value_(items_, 1),
        weight_(items_, 1),
        column_(items_),
        reduced_(family.size()),
        alpha_(family.size()) {
    for (int32_t item = 0; item < items_; ++item) InverseColumn(item)[item] = 1;
    MakePricesFeasible();
    Perturb();
  }

  std::vector<double> Solve(double ceiling, Budget& budget) {
    int32_t unbounded = kNone;
    for (int32_t pivots = kPivotsPerItem * items_; pivots > 0 && budget.Step(); --pivots) {
      const int32_t position = Leaving();
      if (position == kNone) break;
      LoadRow(position);
      budget.Charge(4 * static_cast<int64_t>(items_) + static_cast<int64_t>(touched_.size()));
      const int32_t set = Entering();
      if (set == kNone) {
        unbounded = position;
        break;
      }
      Pivot(position, set);
    }
    PriceBasis();
    if (unbounded != kNone) FollowRay(unbounded, ceiling);

    std::vector<double> shares(family_.size());
    for (int32_t position = 0; position < items_; ++position) {
      if (basic_[position] != kNone) shares[basic_[position]] = value_[position];
    }
    return shares;
  }

 private:
  struct Entry {
    int32_t index;
    double value;
  };

  double* InverseColumn(int32_t item) { return &inverse_[static_cast<size_t>(item) * items_]; }

  void MakePricesFeasible() {
    std::vector<double> cut(items_);
    for (int32_t set = 0; set < family_.size(); ++set) {
      const double share = family_.ReducedCost(set, prices_) / family_[set].size();
      for (const int32_t item : family_[set]) cut[item] = std::min(cut[item], share);
    }
    for (int32_t item = 0; item < items_; ++item) prices_[item] += cut[item];
  }

  void Perturb() {
    double typical = 0;
    for (const double price : prices_) typical += std::fabs(price) / items_;
    if (typical == 0) typical = 1;
    tie_ = 1e-3 * kPerturbation * typical;
    uint32_t noise = 1;
    for (int32_t set = 0; set < family_.size(); ++set) {
      noise = noise * 1664525U + 1013904223U;
      reduced_[set] = std::max(0.0, family_.ReducedCost(set, prices_)) +
                      kPerturbation * typical * (1 + noise * 0x1p-32);
    }
  }

  int32_t Leaving() const {
    int32_t leaving = kNone;
    double steepest = 0;
    for (int32_t position = 0; position < items_; ++position) {
      const double value = value_[position];
      const double excess = basic_[position] == kNone ? std::fabs(value) : -value;
      if (excess > kFeasible && excess * excess > steepest * weight_[position]) {
        steepest = excess * excess / weight_[position];
        leaving = position;
      }
    }
    return leaving;
  }

  // The inverse's row, signed as the direction in which the prices move, and in alpha_ the rate at
  // which each set's reduced cost then falls.
  void LoadRow(int32_t position) {
    for (const int32_t set : touched_) alpha_[set] = 0;
    touched_.clear();
    row_.clear();
    const double sign = value_[position] > 0 ? 1 : -1;
    for (int32_t item = 0; item < items_; ++item) {
      const double rate = sign * InverseColumn(item)[position];
      if (rate == 0) continue;
      row_.push_back({item, rate});
      for (const int32_t set : holders_[item]) {
        if (alpha_[set] == 0) touched_.push_back(set);
        // Never exactly 0 again, so that a set is listed once.
        const double sum = alpha_[set] + rate;
        alpha_[set] = sum == 0 ? kZero * kZero : sum;
      }
    }
  }

  // Harris's ratio test: of the sets that nearly tie, the one with the largest pivot.
  int32_t Entering() const {
    double longest = kInfinity;
    for (const int32_t set : touched_) {
      const double room = reduced_[set] + tie_;
      if (alpha_[set] > kLeastPivot && room < longest * alpha_[set]) longest = room / alpha_[set];
    }
    int32_t entering = kNone;
    double largest = kLeastPivot;
    for (const int32_t set : touched_) {
      if (alpha_[set] > largest && reduced_[set] <= longest * alpha_[set] * (1 + kZero)) {
        largest = alpha_[set];
        entering = set;
      }
    }
    return entering;
  }

  void Pivot(int32_t position, int32_t entering) {
    const double pivot = alpha_[entering];
    const double step = reduced_[entering] / pivot;
    for (const int32_t set : touched_) {
      reduced_[set] = std::max(0.0, reduced_[set] - step * alpha_[set]);
    }

    std::fill(column_.begin(), column_.end(), 0);
    for (const int32_t item : family_[entering]) {
      const double* from = InverseColumn(item);
      for (int32_t at = 0; at < items_; ++at) column_[at] += from[at];
    }
    const double share = std::fabs(value_[position]) / pivot;
    changed_.clear();
    for (int32_t at = 0; at < items_; ++at) {
      if (at == position || !(std::fabs(column_[at]) > kZero)) continue;
      changed_.push_back({at, column_[at]});
      value_[at] -= share * column_[at];
    }
    value_[position] = share;
    basic_[position] = entering;

    weight_[position] = 0;
    for (const auto& [item, rate] : row_) {
      double* column = InverseColumn(item);
      const double scaled = column[position] = rate / pivot;
      weight_[position] += scaled * scaled;
      for (const auto& [at, factor] : changed_) {
        const double before = column[at];
        const double after = before - factor * scaled;
        column[at] = std::fabs(after) > kZero ? after : 0;
        weight_[at] += after * after - before * before;
      }
    }
  }

  // From the true costs, which takes the perturbation out again.
  void PriceBasis() {
    std::vector<double> basicCosts(items_);
    for (int32_t at = 0; at < items_; ++at) {
      basicCosts[at] = basic_[at] == kNone ? prices_[at] : family_.costs[basic_[at]];
    }
    for (int32_t item = 0; item < items_; ++item) {
      prices_[item] =
          std::inner_product(basicCosts.begin(), basicCosts.end(), InverseColumn(item), 0.0);
    }
  }

  void FollowRay(int32_t position, double ceiling) {
    const double shortfall = ceiling - std::accumulate(prices_.begin(), prices_.end(), 0.0);
    const double step = 2 * std::max(0.0, shortfall) / std::fabs(value_[position]);
    for (const auto& [item, rate] : row_) prices_[item] += step * rate;
  }

  const SetFamily& family_;
  const SetFamily holders_;
  const int32_t items_;
  std::vector<double>& prices_;
  double tie_ = 0;

  std::vector<double> inverse_;  // Column by column, one for each item.
  std::vector<int32_t> basic_;   // The set at each position of the basis, or kNone for artificial.
  std::vector<double> value_;
  std::vector<double> weight_;  // The squared length of each row of the inverse.
  std::vector<double> column_;
  std::vector<double> reduced_;
  std::vector<double> alpha_;
  std::vector<int32_t> touched_;
  std::vector<Entry> row_;
  std::vector<Entry> changed_;
};

}  // namespace

std::vector<double> DualSimplex(const SetFamily& family, double ceiling,
                                std::vector<double>& prices, Budget& budget) {
  return Simplex(family, prices).Solve(ceiling, budget);
}

}  // namespace decitrack
