#pragma once

#include <cstdint>
#include <vector>

#include "solvers/cost_matrix.h"

namespace decitrack {

// The nodes that Dijkstra's search has reached, nearest first: a binary heap with decrease-key.
// Clearing it takes time for the nodes reached only, never for all that there are.
class Frontier {
 public:
  struct Entry {
    double distance;
    int32_t node;
  };

  explicit Frontier(int32_t maxNodes)
      : distance_(maxNodes, kInfinity), slot_(maxNodes), heap_(maxNodes + 2) {
    heap_[0].distance = -kInfinity;  // Stops a rising entry without a test of its slot.
  }

  // Infinite for a node not reached. Minus infinity for a settled one, so that nothing improves it.
  double DistanceOf(int32_t node) const { return distance_[node]; }

  double nearest() const {
    if (size_ == 0) return kInfinity;
    return heap_[1].distance;
  }

  void Improve(int32_t node, double distance) {
    const int32_t slot = distance_[node] == kInfinity ? ++size_ : slot_[node];
    distance_[node] = distance;
    Rise(slot, {distance, node});
  }

  Entry Settle() {
    const Entry top = heap_[1];
    distance_[top.node] = -kInfinity;
    const Entry last = heap_[size_];
    heap_[size_--].distance = kInfinity;
    if (size_ == 0) return top;
    // The hole sinks to a leaf first, which takes no branch that depends on the distances.
    int32_t hole = 1;
    for (int32_t child = 2; child <= size_; child = 2 * hole) {
      child += static_cast<int32_t>(heap_[child + 1].distance < heap_[child].distance);
      Place(hole, heap_[child]);
      hole = child;
    }
    Rise(hole, last);
    return top;
  }

  // Makes a settled node unreached again.
  void Forget(int32_t node) { distance_[node] = kInfinity; }

  // Makes every node that is not settled unreached again.
  void Clear() {
    for (; size_ > 0; --size_) Forget(heap_[size_].node);
  }

 private:
  void Place(int32_t slot, const Entry& entry) {
    heap_[slot] = entry;
    slot_[entry.node] = slot;
  }

  void Rise(int32_t slot, const Entry& entry) {
    for (; entry.distance < heap_[slot >> 1].distance; slot >>= 1) Place(slot, heap_[slot >> 1]);
    Place(slot, entry);
  }

  std::vector<double> distance_;
  std::vector<int32_t> slot_;
  std::vector<Entry> heap_;  // From slot 1.
  int32_t size_ = 0;
};

}  // namespace decitrack
