#include "solvers/ranking.h"

#include <algorithm>
#include <cstddef>
#include <tuple>

#include "solvers/murty.h"

namespace decitrack {
namespace {

// Calls visit(column, excess) for a row's allowed pairs, and for leaving it out, which is a column
// of its own after the real ones. Any assignment that uses a pair costs at least its excess more
// than the best.
template <class Visit>
void ForEachExcess(const CostMatrix& matrix, const Matching& best, int32_t row, Visit visit) {
  const int32_t held = best.columnOf[row];
  const double paid =
      held == kNone ? best.leaveOutCost : matrix.At(row, held) - best.columnPrice[held];
  matrix.ForEachPair(row, [&](int32_t column, double cost) {
    if (cost < kInfinity) visit(column, std::max(0.0, (cost - best.columnPrice[column]) - paid));
  });
  if (best.leaveOutCost < kInfinity) {
    visit(matrix.columns + row, std::max(0.0, best.leaveOutCost - paid));
  }
}

ExcessGraph PairsWithin(double limit, const CostMatrix& matrix, const Matching& best) {
  ExcessGraph graph;
  graph.offsets.push_back(0);
  std::vector<int32_t> placeOf(matrix.columns + matrix.rows, kNone);
  for (int32_t row = 0; row < matrix.rows; ++row) {
    const int32_t held = best.columnOf[row] == kNone ? matrix.columns + row : best.columnOf[row];
    ForEachExcess(matrix, best, row, [&](int32_t column, double excess) {
      if (excess > limit) return;
      const bool isReal = column < matrix.columns;
      if (placeOf[column] == kNone) {
        placeOf[column] = static_cast<int32_t>(graph.columns.size());
        graph.columns.push_back({isReal ? column : kNone, isReal ? -best.columnPrice[column] : 0});
      }
      graph.pairs.push_back({excess, placeOf[column], row});
    });
    const auto first = graph.pairs.begin() + graph.offsets.back();
    std::sort(first, graph.pairs.end(), [](const auto& a, const auto& b) {
      return std::tie(a.excess, a.column) < std::tie(b.excess, b.column);
    });
    const auto isHeld = [&](const auto& pair) { return pair.column == placeOf[held]; };
    const auto heldPair = std::find_if(first, graph.pairs.end(), isHeld);
    graph.bestPairs.push_back(static_cast<int32_t>(heldPair - graph.pairs.begin()));
    graph.offsets.push_back(static_cast<int32_t>(graph.pairs.size()));
  }
  return graph;
}

// The best few assignments use only pairs of little excess. So Murty's method runs on those alone,
// and on twice as many whenever it cannot find k assignments within their limit.
std::vector<int32_t> RankColumns(const CostMatrix& matrix, const Matching& best, int32_t k) {
  std::vector<double> excesses;
  excesses.reserve(matrix.pairs() + matrix.rows);
  for (int32_t row = 0; row < matrix.rows; ++row) {
    ForEachExcess(matrix, best, row,
                  [&](int32_t /*column*/, double excess) { excesses.push_back(excess); });
  }
  for (size_t kept = 2 * static_cast<size_t>(matrix.rows) + 16;;) {
    kept *= 2;
    double limit = kInfinity;
    if (kept < excesses.size()) {
      const auto nth = excesses.begin() + static_cast<ptrdiff_t>(kept);
      std::nth_element(excesses.begin(), nth, excesses.end());
      limit = *nth;
    }
    ExcessGraph graph = PairsWithin(limit, matrix, best);
    kept = std::max(kept, graph.pairs.size());
    std::vector<int32_t> columns = Murty(std::move(graph), k, limit);
    if (limit == kInfinity || columns.size() == static_cast<size_t>(k) * matrix.rows)
      return columns;
  }
}

}  // namespace

Ranking RankAssignments(Assigner& assigner, const AssignmentProblem& problem, int32_t k) {
  const int32_t callerRows = problem.matrix.rows;
  Ranking ranking;
  ranking.rowToColumn.resize(callerRows);
  Budget unlimited;
  const double bestCost = assigner.Solve(problem, {}, unlimited, ranking.rowToColumn.data()).cost;
  if (k == 0) return {};
  ranking.costs.push_back(bestCost);

  StandardForm& form = assigner.form();
  const auto rows = static_cast<size_t>(form.matrix().rows);
  if (k == 1 || rows == 0) return ranking;
  const std::vector<int32_t> columns = RankColumns(form.matrix(), assigner.matching(), k);
  ranking.rowToColumn.resize(columns.size() / rows * callerRows);
  for (size_t rank = 1; rank < columns.size() / rows; ++rank) {
    ranking.costs.push_back(
        form.Answer(&columns[rank * rows], &ranking.rowToColumn[rank * callerRows]));
  }
  return ranking;
}

}  // namespace decitrack
