#include "solvers/components.h"

#include <algorithm>
#include <numeric>

#include "solvers/cost_matrix.h"

namespace decitrack {
namespace {

// A long chain of forced sets is left to the relaxation, which keeps this linear.
constexpr int32_t kMaxRounds = 8;

// A set that alone holds some item is in every cover, and so owns all its items.
void MarkForcedSets(const SetFamily& family, const std::vector<int32_t>& sets,
                    const std::vector<int32_t>& holders, std::vector<int32_t>& ownerOf) {
  const auto hasOneHolder = [&](int32_t item) { return holders[item] == 1; };
  for (const int32_t set : sets) {
    const SetFamily::Members items = family[set];
    if (std::none_of(items.begin(), items.end(), hasOneHolder)) continue;
    for (const int32_t item : items) ownerOf[item] = set;
  }
}

// Returns false if an item has no set.
bool DropClashingSets(const SetFamily& family, std::vector<int32_t>& sets) {
  std::vector<int32_t> holders(family.items);
  for (const int32_t set : sets) {
    for (const int32_t item : family[set]) ++holders[item];
  }
  const auto someItemHas = [&](int32_t count) {
    return std::find(holders.begin(), holders.end(), count) != holders.end();
  };
  std::vector<int32_t> ownerOf(family.items, kNone);
  for (int32_t round = 0; round < kMaxRounds && someItemHas(1) && !someItemHas(0); ++round) {
    MarkForcedSets(family, sets, holders, ownerOf);
    size_t kept = 0;
    for (const int32_t set : sets) {
      const SetFamily::Members items = family[set];
      const auto isTaken = [&](int32_t item) {
        return ownerOf[item] != kNone && ownerOf[item] != set;
      };
      if (std::none_of(items.begin(), items.end(), isTaken)) {
        sets[kept++] = set;
      } else {
        for (const int32_t item : items) --holders[item];
      }
    }
    if (kept == sets.size()) break;
    sets.resize(kept);
  }
  return !someItemHas(0);
}

}  // namespace

std::optional<std::vector<Component>> SplitIntoComponents(const SetFamily& family,
                                                          std::vector<int32_t> sets) {
  if (!DropClashingSets(family, sets)) return std::nullopt;

  std::vector<int32_t> parent(family.items);
  std::iota(parent.begin(), parent.end(), 0);
  const auto rootOf = [&](int32_t item) {
    while (parent[item] != item) item = parent[item] = parent[parent[item]];
    return item;
  };
  int32_t count = family.items;
  for (auto set = sets.begin(); set != sets.end() && count > 1; ++set) {
    const int32_t first = rootOf(*family[*set].begin());
    for (const int32_t item : family[*set]) {
      const int32_t root = rootOf(item);
      count -= root != first ? 1 : 0;
      parent[root] = first;
    }
  }

  std::vector<Component> components;
  std::vector<int32_t> componentOf(family.items, kNone);
  for (int32_t item = 0; item < family.items; ++item) {
    int32_t& component = componentOf[rootOf(item)];
    if (component == kNone) {
      component = static_cast<int32_t>(components.size());
      components.emplace_back();
    }
    components[component].items.push_back(item);
    componentOf[item] = component;
  }
  for (const int32_t set : sets) components[componentOf[*family[set].begin()]].sets.push_back(set);
  std::stable_sort(
      components.begin(), components.end(),
      [](const Component& a, const Component& b) { return a.sets.size() < b.sets.size(); });
  return components;
}

SetFamily FamilyOf(const SetFamily& family, const Component& component,
                   std::vector<int32_t>& placeOf) {
  SetFamily own = family.Subset(component.sets);
  own.items = 0;
  for (const int32_t item : component.items) placeOf[item] = own.items++;
  for (int32_t& item : own.members) item = placeOf[item];
  return own;
}

}  // namespace decitrack
