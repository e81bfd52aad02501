#include "solvers/flow.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "solvers/budget.h"
#include "solvers/munkres.h"
#include "solvers/sparse_rows.h"

namespace decitrack {
namespace {

constexpr double kLargestCost = 1e200;  // No sum of such costs overflows.

[[noreturn]] void Refuse(const char* array, int32_t index, const char* expected) {
  throw InvalidProblem(std::string(array) + "[" + std::to_string(index) + "] must be " + expected);
}

}  // namespace

FlowSolver::FlowSolver(const FlowLimits& limits)
    : limits_(limits),
      offsets_(limits.nodes),
      columns_(limits.arcs + limits.nodes),
      costs_(limits.arcs + limits.nodes),
      matching_(limits.nodes, 2 * limits.nodes),
      frontier_(2 * limits.nodes),
      tree_(2 * limits.nodes) {}

bool FlowSolver::Solve(const FlowGraph& graph, int32_t* next) {
  if (graph.sources < 0 || graph.sources >= graph.nodes || graph.nodes > limits_.nodes) {
    throw InvalidProblem("nodes must be more than sources, and at most " +
                         std::to_string(limits_.nodes));
  }
  const CostMatrix matrix = SplitNodes(graph);
  StartIdle(matrix, graph.sources);
  SparseRows rows(matrix, frontier_);
  Budget unlimited;
  Munkres(rows, matching_, tree_, unlimited);

  std::fill_n(next, graph.nodes, kNone);
  if (!matching_.waiting.empty()) return false;
  const int32_t destination = graph.nodes - 1;
  for (int32_t node = 0; node < destination; ++node) {
    const int32_t column = matching_.columnOf[node];
    if (column != node) next[node] = std::min(column, destination);
  }
  return true;
}

// The destination takes any number of units, so each node has a column of its own for it.
CostMatrix FlowSolver::SplitNodes(const FlowGraph& graph) {
  const int32_t destination = graph.nodes - 1;
  int32_t pairs = 0;
  int32_t arc = 0;
  if (ReadOnce(graph.offsets[0]) != 0) Refuse("offsets", 0, "0");
  for (int32_t node = 0; node < destination; ++node) {
    const int32_t end = ReadOnce(graph.offsets[node + 1]);
    if (end < arc || end > limits_.arcs) {
      Refuse("offsets", node + 1, "no less than the one before it, and within the limit on arcs");
    }
    for (; arc < end; ++arc) {
      const int32_t head = ReadOnce(graph.heads[arc]);
      const double cost = ReadOnce(graph.costs[arc]);
      if (head <= node || head < graph.sources || head > destination) {
        Refuse("heads", arc, "a later node that is not a source");
      }
      if (cost == kInfinity) continue;
      if (!(std::abs(cost) <= kLargestCost)) Refuse("costs", arc, "within 1e200 of 0, or Infinity");
      columns_[pairs] = head == destination ? destination + node : head;
      costs_[pairs++] = cost;
    }
    if (node >= graph.sources) {
      columns_[pairs] = node;
      costs_[pairs++] = 0;
    }
    offsets_[node + 1] = pairs;
  }
  return {destination, 2 * destination, costs_.data(), offsets_.data(), columns_.data()};
}

// Prices each node at its distance from the destination. No reduced cost is then negative, and a
// source that nothing contests walks straight down its shortest path.
void FlowSolver::StartIdle(const CostMatrix& matrix, int32_t sources) {
  matching_.Reset(matrix.rows, matrix.columns, kInfinity);
  for (int32_t node = matrix.rows - 1; node >= sources; --node) {
    double distance = kInfinity;
    matrix.ForEachSparsePair(node, [&](int32_t column, double cost) {
      if (column != node) distance = std::min(distance, cost - matching_.columnPrice[column]);
    });
    matching_.Take(node, node);
    matching_.rowPrice[node] = distance;
    matching_.columnPrice[node] = -distance;
  }
  matching_.Enqueue(0, sources);
}

}  // namespace decitrack
