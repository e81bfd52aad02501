#include "solvers/set_family.h"

#include <numeric>

namespace decitrack {

SetFamily SetFamily::Subset(const std::vector<int32_t>& sets) const {
  size_t memberCount = 0;
  for (const int32_t set : sets) memberCount += (*this)[set].size();
  SetFamily subset;
  subset.items = items;
  subset.offsets.reserve(sets.size() + 1);
  subset.members.reserve(memberCount);
  subset.costs.reserve(sets.size());
  for (const int32_t set : sets) {
    for (const int32_t item : (*this)[set]) subset.members.push_back(item);
    subset.Close(costs[set]);
  }
  return subset;
}

SetFamily SetFamily::Transposed() const {
  SetFamily holders;
  holders.items = size();
  // A counting sort, in which offsets[item + 1] moves from the item's start to its end.
  holders.offsets.assign(items + 2, 0);
  for (const int32_t item : members) ++holders.offsets[item + 2];
  std::partial_sum(holders.offsets.begin(), holders.offsets.end(), holders.offsets.begin());
  holders.members.resize(members.size());
  for (int32_t set = 0; set < size(); ++set) {
    for (const int32_t item : (*this)[set]) holders.members[holders.offsets[item + 1]++] = set;
  }
  holders.offsets.pop_back();
  return holders;
}

}  // namespace decitrack
