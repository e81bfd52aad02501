#pragma once

#include <cstdint>
#include <vector>

#include "solvers/budget.h"
#include "solvers/set_family.h"

namespace decitrack {

// It keeps the inverse of its basis as a dense square.
inline constexpr int32_t kMaxSimplexItems = 1500;

// Solves set partitioning's linear programme, starting from any prices, and leaves its dual
// solution in them. Returns the share that it takes of each set. If the programme has no solution,
// the prices are moved until their bound passes `ceiling`.
//
// The prices are only a proposal: the caller works out their bound itself. So neither rounding nor
// an early stop in here can make a bound false.
std::vector<double> DualSimplex(const SetFamily& family, double ceiling,
                                std::vector<double>& prices, Budget& budget);

}  // namespace decitrack
