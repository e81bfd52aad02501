#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace decitrack {

// Sets of the items 0 to items - 1, each with a cost.
struct SetFamily {
  struct Members {
    const int32_t* begin() const { return first; }
    const int32_t* end() const { return last; }
    int32_t size() const { return static_cast<int32_t>(last - first); }

    const int32_t* first;
    const int32_t* last;
  };

  int32_t size() const { return static_cast<int32_t>(costs.size()); }

  Members operator[](int32_t set) const {
    return {members.data() + offsets[set], members.data() + offsets[set + 1]};
  }

  // Makes a set of the members added since the last one.
  void Close(double cost) {
    offsets.push_back(static_cast<int32_t>(members.size()));
    costs.push_back(cost);
  }

  // The set's cost less the prices of its items.
  double ReducedCost(int32_t set, const std::vector<double>& prices) const {
    double reduced = costs[set];
    for (const int32_t item : (*this)[set]) reduced -= prices[item];
    return reduced;
  }

  // The given sets alone, in that order.
  SetFamily Subset(const std::vector<int32_t>& sets) const;

  // For each item, the sets that hold it. It has no costs.
  SetFamily Transposed() const;

  int32_t items = 0;
  std::vector<int32_t> offsets{0};
  std::vector<int32_t> members;
  std::vector<double> costs;
};

}  // namespace decitrack
