#include "solvers/murty.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <deque>
#include <numeric>
#include <set>
#include <tuple>
#include <utility>

#include "solvers/frontier.h"

namespace decitrack {
namespace {

// A ranked assignment, and the assignments that remain to be ranked under its constraints.
struct Node {
  double excess = 0;
  const Node* parent = nullptr;
  int32_t forbiddenPair = kNone;  // Besides those that its ancestors forbid.
  // The rows that may still change. Child c keeps the first c of them, and moves the next.
  std::vector<int32_t> openRows;
  std::vector<int32_t> pairOf;
  std::vector<double> columnPrice;
  double poolPrice = 0;  // The price of every idle column, less its idleExcess.
};

struct Candidate {
  bool operator<(const Candidate& other) const {
    return std::tie(excess, parent, child) < std::tie(other.excess, other.parent, other.child);
  }

  double excess;
  size_t parent;
  int32_t child;
};

// A child is its parent with one row moved off its column, and so one shortest path away from it:
// from that row to that column. Idle columns act as one node, the pool. A path that takes one of
// them may go on by making any other column idle.
class Ranker {
 public:
  Ranker(ExcessGraph graph, int32_t k, double limit)
      : graph_(std::move(graph)),
        k_(k),
        limit_(std::nextafter(limit, kInfinity)),
        pool_(static_cast<int32_t>(graph_.columns.size())),
        frontier_(pool_ + 1),
        rowOf_(pool_),
        placeOf_(pool_),
        reachedBy_(pool_ + 1),
        isForbidden_(graph_.pairs.size()),
        cheapestEntry_(pool_ + 1),
        lookahead_(graph_.bestPairs.size()) {}

  std::vector<int32_t> Run() {
    Node& best = nodes_.emplace_back();
    best.pairOf = graph_.bestPairs;
    best.columnPrice.resize(pool_);
    best.openRows.resize(best.pairOf.size());
    std::iota(best.openRows.begin(), best.openRows.end(), 0);
    while (nodes_.size() < k_) {
      Expand(nodes_.size() - 1);
      if (queue_.empty()) break;
      const Candidate next = queue_.extract(queue_.begin()).value();
      nodes_.push_back(Child(nodes_[next.parent], next));
    }

    std::vector<int32_t> labels;
    labels.reserve(nodes_.size() * best.pairOf.size());
    for (const Node& node : nodes_) {
      for (const int32_t pair : node.pairOf) labels.push_back(graph_.columns[ColumnAt(pair)].label);
    }
    return labels;
  }

 private:
  static constexpr int32_t kIdle = 1 << 30;  // As a place: after every open row's.

  int32_t ColumnAt(int32_t pair) const { return graph_.pairs[pair].column; }

  // The excess that a candidate must beat to be worth keeping.
  double Bound() const {
    return queue_.size() + nodes_.size() < k_ ? limit_ : queue_.rbegin()->excess;
  }

  // Makes the tables those of this node.
  void Enter(const Node& node) {
    MarkForbiddenPairs(entered_, false);
    MarkForbiddenPairs(entered_ = &node, true);
    std::fill(placeOf_.begin(), placeOf_.end(), kIdle);
    for (const int32_t pair : node.pairOf) {
      rowOf_[ColumnAt(pair)] = graph_.pairs[pair].row;
      placeOf_[ColumnAt(pair)] = kNone;
    }
    PlaceOpenRows(node);
  }

  void MarkForbiddenPairs(const Node* node, bool isForbidden) {
    for (; node != nullptr && node->parent != nullptr; node = node->parent) {
      isForbidden_[node->forbiddenPair] = isForbidden ? 1 : 0;
    }
  }

  void PlaceOpenRows(const Node& node) {
    int32_t place = 0;
    for (const int32_t row : node.openRows) placeOf_[ColumnAt(node.pairOf[row])] = place++;
  }

  double RowPrice(const Node& node, int32_t row) const {
    const ExcessGraph::Pair& held = graph_.pairs[node.pairOf[row]];
    return held.excess - node.columnPrice[held.column];
  }

  // Calls visit(pair, column or pool, excess less price) for where the row could move in a child.
  // Prices only fall from 0, so the pairs whose excess is not below `most` need no look.
  template <class Visit>
  void ForEachMove(const Node& node, int32_t child, int32_t row, double most, Visit visit) const {
    const int32_t held = node.pairOf[row];
    for (int32_t pair = graph_.offsets[row], end = graph_.offsets[row + 1]; pair < end; ++pair) {
      const ExcessGraph::Pair& move = graph_.pairs[pair];
      if (!(move.excess < most)) return;
      const int32_t place = placeOf_[move.column];
      if (place < child || pair == held || isForbidden_[pair] != 0) continue;
      if (place == kIdle) {
        visit(pair, pool_, move.excess + IdleCredit(move.column) - node.poolPrice);
      } else {
        visit(pair, move.column, move.excess - node.columnPrice[move.column]);
      }
    }
  }

  // Taking an idle column saves what its being idle costs.
  double IdleCredit(int32_t column) const { return -graph_.columns[column].idleExcess; }

  // The reduced cost of making a column idle.
  double FromPool(const Node& node, int32_t column) const {
    return graph_.columns[column].idleExcess - node.columnPrice[column] + node.poolPrice;
  }

  void ResetEntries(const Node& node) {
    const bool hasIdleColumns = graph_.columns.size() > node.pairOf.size();
    for (const int32_t row : node.openRows) {
      const int32_t column = ColumnAt(node.pairOf[row]);
      cheapestEntry_[column] = kInfinity;
      if (hasIdleColumns) cheapestEntry_[column] = FromPool(node, column);
    }
  }

  // Counts the row's moves among the ways to fill a column, and returns the cheapest of them.
  double AddEntries(const Node& node, int32_t row, double room) {
    const double price = RowPrice(node, row);
    double cheapest = kInfinity;
    ForEachMove(node, 0, row, room + price, [&](int32_t /*pair*/, int32_t to, double reduced) {
      cheapest = std::min(cheapest, reduced - price);
      cheapestEntry_[to] = std::min(cheapestEntry_[to], reduced - price);
    });
    return cheapest;
  }

  // Moving a row costs at least its cheapest move, and then the cheapest way to fill its column.
  void LookAhead(const Node& node, double room) {
    ResetEntries(node);
    for (const int32_t row : node.openRows) lookahead_[row] = AddEntries(node, row, room);
    for (const int32_t row : node.openRows) {
      lookahead_[row] += cheapestEntry_[ColumnAt(node.pairOf[row])];
    }
  }

  // Rows that are dear to move come first. The children that are likely to be ranked then have
  // the most rows fixed, and rows that cannot move within the bound are fixed for good.
  void OrderOpenRows(Node& node) {
    auto& open = node.openRows;
    const double room = Bound() - node.excess;
    LookAhead(node, room);
    const auto isStuck = [&](int32_t row) { return !(lookahead_[row] < room); };
    for (const int32_t row : open) placeOf_[ColumnAt(node.pairOf[row])] = kNone;
    open.erase(std::remove_if(open.begin(), open.end(), isStuck), open.end());
    std::sort(open.begin(), open.end(), [&](int32_t a, int32_t b) {
      return std::tie(lookahead_[b], a) < std::tie(lookahead_[a], b);
    });
    PlaceOpenRows(node);
  }

  void Expand(size_t index) {
    Node& node = nodes_[index];
    Enter(node);
    OrderOpenRows(node);
    // Only the rows after a child's own may fill its column, so they are counted from the last.
    ResetEntries(node);
    for (auto child = static_cast<int32_t>(node.openRows.size()) - 1; child >= 0; --child) {
      const double room = Bound() - node.excess;
      const int32_t row = node.openRows[child];
      if (!(lookahead_[row] < room)) break;
      const double lastStep = cheapestEntry_[ColumnAt(node.pairOf[row])];
      if (!(AddEntries(node, row, room) + lastStep < room)) continue;
      const double length = Search(node, child, room, lastStep);
      if (!(length < room)) continue;
      queue_.insert({node.excess + length, index, child});
      if (queue_.size() + nodes_.size() > k_) queue_.erase(std::prev(queue_.end()));
    }
  }

  // The length of the child's path, or `room` if that is less. The path's last step is known to
  // cost at least `lastStep`, so nothing within that of the end need be settled.
  double Search(const Node& node, int32_t child, double room, double lastStep) {
    const int32_t root = node.openRows[child];
    const int32_t target = ColumnAt(node.pairOf[root]);
    double length = room;
    const auto relax = [&](int32_t pair, int32_t to, double distance) {
      if (to == target) {
        if (!(distance < length)) return;
        length = distance;
      } else {
        if (!(distance < std::min(length - lastStep, frontier_.DistanceOf(to)))) return;
        frontier_.Improve(to, distance);
      }
      reachedBy_[to] = pair;
    };
    const auto scanRow = [&](int32_t row, double distance) {
      const double base = distance - RowPrice(node, row);
      ForEachMove(node, child, row, length - base, [&](int32_t pair, int32_t to, double reduced) {
        relax(pair, to, reduced + base);
      });
    };
    const auto scanPool = [&](double distance) {
      for (size_t place = child; place < node.openRows.size(); ++place) {
        const int32_t column = ColumnAt(node.pairOf[node.openRows[place]]);
        relax(kNone, column, FromPool(node, column) + distance);
      }
    };

    settled_.clear();
    scanRow(root, 0);
    while (frontier_.nearest() < length - lastStep) {
      const auto [distance, at] = settled_.emplace_back(frontier_.Settle());
      if (at == pool_) {
        scanPool(distance);
      } else {
        scanRow(rowOf_[at], distance);
      }
    }
    frontier_.Clear();
    for (const Frontier::Entry& entry : settled_) frontier_.Forget(entry.node);
    return length;
  }

  // The queue holds no paths or prices, since most candidates are never ranked: this searches
  // again.
  Node Child(const Node& parent, const Candidate& candidate) {
    Enter(parent);
    const double length = Search(parent, candidate.child, kInfinity, 0);
    const int32_t root = parent.openRows[candidate.child];
    Node node{
        candidate.excess,    &parent,
        parent.pairOf[root], {parent.openRows.begin() + candidate.child, parent.openRows.end()},
        parent.pairOf,       parent.columnPrice,
        parent.poolPrice};
    for (const auto& [distance, at] : settled_) {
      (at == pool_ ? node.poolPrice : node.columnPrice[at]) -= length - distance;
    }
    for (int32_t at = ColumnAt(node.forbiddenPair);;) {
      if (reachedBy_[at] == kNone) at = pool_;
      const int32_t pair = reachedBy_[at];
      const int32_t row = graph_.pairs[pair].row;
      if (at == pool_) {
        node.columnPrice[ColumnAt(pair)] = node.poolPrice - IdleCredit(ColumnAt(pair));
      }
      at = ColumnAt(std::exchange(node.pairOf[row], pair));
      if (row == root) return node;
    }
  }

  ExcessGraph graph_;
  size_t k_;
  double limit_;
  int32_t pool_;
  std::deque<Node> nodes_;
  std::set<Candidate> queue_;  // Never longer than the number still wanted.
  Frontier frontier_;
  std::vector<Frontier::Entry> settled_;
  const Node* entered_ = nullptr;
  std::vector<int32_t> rowOf_;
  std::vector<int32_t> placeOf_;    // Of each column's row in openRows; kNone if it is fixed.
  std::vector<int32_t> reachedBy_;  // A pair, or kNone from the pool.
  std::vector<uint8_t> isForbidden_;
  std::vector<double> cheapestEntry_;
  std::vector<double> lookahead_;
};

}  // namespace

std::vector<int32_t> Murty(ExcessGraph graph, int32_t k, double limit) {
  return Ranker(std::move(graph), k, limit).Run();
}

}  // namespace decitrack
