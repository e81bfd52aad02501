#include "solvers/branching.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace decitrack {
namespace {

using ItemPair = std::pair<int32_t, int32_t>;

constexpr double kWhole = 1e-4;             // A share this near 0 or 1 is not in doubt.
constexpr int32_t kPairedItemsPerSet = 32;  // Keeps the count of pairs down for huge sets.

// The two items of which the relaxation is least sure whether they go together.
std::optional<ItemPair> MostDoubtfulPair(const SetFamily& family, const std::vector<int32_t>& sets,
                                         const std::vector<double>& shares) {
  std::map<ItemPair, double> together;
  for (const int32_t set : sets) {
    if (shares[set] < kWhole || shares[set] > 1 - kWhole) continue;
    const int32_t* items = family[set].begin();
    const int32_t count = std::min(family[set].size(), kPairedItemsPerSet);
    for (int32_t a = 0; a < count; ++a) {
      for (int32_t b = 0; b < a; ++b) together[std::minmax(items[a], items[b])] += shares[set];
    }
  }
  std::optional<ItemPair> doubtful;
  double greatest = kWhole;
  for (const auto& [pair, share] : together) {
    const double doubt = std::min(share, 1 - share);
    if (doubt > greatest) {
      greatest = doubt;
      doubtful = pair;
    }
  }
  return doubtful;
}

}  // namespace

std::array<std::vector<int32_t>, 2> Branch(const SetFamily& family,
                                           const std::vector<int32_t>& sets,
                                           const std::vector<double>& shares) {
  std::vector<uint8_t> isMarked(family.items);
  const auto markedIn = [&](int32_t set) {
    return std::count_if(family[set].begin(), family[set].end(),
                         [&](int32_t item) { return isMarked[item]; });
  };

  // Ryan and Foster's rule: two items are in one set, or they are not.
  if (const auto pair = MostDoubtfulPair(family, sets, shares)) {
    isMarked[pair->first] = isMarked[pair->second] = 1;
    std::vector<int32_t> together;
    std::vector<int32_t> apart;
    for (const int32_t set : sets) {
      const auto marked = markedIn(set);
      if (marked != 1) together.push_back(set);
      if (marked != 2) apart.push_back(set);
    }
    if (together.size() < sets.size()) return {std::move(together), std::move(apart)};
    isMarked[pair->first] = isMarked[pair->second] = 0;
  }

  // With no such pair: the likeliest set is taken, or it is not.
  const int32_t likeliest = *std::max_element(
      sets.begin(), sets.end(), [&](int32_t a, int32_t b) { return shares[a] < shares[b]; });
  for (const int32_t item : family[likeliest]) isMarked[item] = 1;
  std::vector<int32_t> taken;
  std::vector<int32_t> refused;
  for (const int32_t set : sets) {
    if (set == likeliest || markedIn(set) == 0) taken.push_back(set);
    if (set != likeliest) refused.push_back(set);
  }
  return {std::move(taken), std::move(refused)};
}

}  // namespace decitrack
