#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solvers/set_family.h"

namespace decitrack {

// Some items of a larger family, and the sets that may still cover them.
struct Component {
  std::vector<int32_t> items;
  std::vector<int32_t> sets;
};

// Splits the problem of covering all the items with these sets into problems that share no item,
// smallest first. Sets that clash with an item's only set are dropped on the way. Returns nothing
// if an item is left with no set.
std::optional<std::vector<Component>> SplitIntoComponents(const SetFamily& family,
                                                          std::vector<int32_t> sets);

// The component as a family of its own. `placeOf` is scratch, with an entry for each item.
SetFamily FamilyOf(const SetFamily& family, const Component& component,
                   std::vector<int32_t>& placeOf);

}  // namespace decitrack
