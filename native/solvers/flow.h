#pragma once

#include <cstdint>
#include <vector>

#include "solvers/frontier.h"
#include "solvers/matching.h"

namespace decitrack {

struct FlowLimits {
  int32_t nodes;
  int32_t arcs;
};

// A graph whose arcs all lead to later nodes. The first nodes are the sources, and the last is the
// destination. Node u's arcs are those from offsets[u] up to offsets[u + 1].
struct FlowGraph {
  int32_t sources;
  int32_t nodes;
  const int32_t* offsets;
  const int32_t* heads;
  const double* costs;
};

// The minimum-cost flow of Battistelli et al., "Multiscan association as a single-commodity flow
// optimization problem", (III.2) to (III.5): one unit from each source to the destination, and at
// most one through any other node. It allocates in its constructor only.
//
// Splitting each node in two makes this an assignment: the side that arcs leave is a row, the side
// that they enter is a column, and an idle node is paired with itself. Munkres's augmenting paths
// are then the successive shortest paths of the flow. A search meets only its source's cluster.
class FlowSolver {
 public:
  explicit FlowSolver(const FlowLimits& limits);

  // Writes where each node sends its unit, or kNone. False if no flow exists.
  // Throws InvalidProblem.
  bool Solve(const FlowGraph& graph, int32_t* next);

 private:
  CostMatrix SplitNodes(const FlowGraph& graph);
  void StartIdle(const CostMatrix& matrix, int32_t sources);

  FlowLimits limits_;
  std::vector<int32_t> offsets_;
  std::vector<int32_t> columns_;
  std::vector<double> costs_;
  Matching matching_;
  Frontier frontier_;
  PathTree tree_;
};

}  // namespace decitrack
