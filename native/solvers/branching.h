#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "solvers/set_family.h"

namespace decitrack {

// Two smaller lists of sets, such that every cover lies within one. The likelier comes first.
// `sets` must be more than one, and connected. `shares` is the relaxed solution.
std::array<std::vector<int32_t>, 2> Branch(const SetFamily& family,
                                           const std::vector<int32_t>& sets,
                                           const std::vector<double>& shares);

}  // namespace decitrack
