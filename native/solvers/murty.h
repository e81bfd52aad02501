#pragma once

#include <cstdint>
#include <vector>

namespace decitrack {

// A sparse assignment problem, in which every row takes a column, seen from its optimum: costs are
// reduced by the optimal prices, so that an assignment's total is its excess over the best.
struct ExcessGraph {
  struct Pair {
    double excess;
    int32_t column;
    int32_t row;
  };

  struct Column {
    int32_t label;
    double idleExcess;  // For being taken by no row.
  };

  std::vector<int32_t> offsets;  // Of each row's pairs.
  std::vector<Pair> pairs;       // Each row's in order of excess.
  std::vector<Column> columns;
  std::vector<int32_t> bestPairs;  // One for each row.
};

// The k best assignments whose excess is within the limit, one after another, as the labels of
// their columns. Murty's ranking, with the inherited duals and the ordered partition of Miller,
// Stone and Cox, "Optimizing Murty's ranked assignment method".
std::vector<int32_t> Murty(ExcessGraph graph, int32_t k, double limit);

}  // namespace decitrack
