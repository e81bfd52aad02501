#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>

namespace decitrack {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr int32_t kNone = -1;

// A mistake in a caller's problem. The message names the place and the cause.
struct InvalidProblem : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

// One read of memory that another thread may be writing, which the compiler may not repeat after
// the value has been checked.
template <class T>
T ReadOnce(const T& shared) {
  return *static_cast<const volatile T*>(&shared);
}

// A view of costs, of which an infinite one forbids its pair. It is row-major, or with offsets,
// compressed sparse rows: row r holds the pairs from offsets[r] up to offsets[r + 1].
struct CostMatrix {
  bool isDense() const { return offsets == nullptr; }

  size_t pairs() const { return isDense() ? static_cast<size_t>(rows) * columns : offsets[rows]; }

  const double* DenseRow(int32_t row) const { return costs + static_cast<size_t>(row) * columns; }

  // Calls visit(column, cost).
  template <class Visit>
  void ForEachSparsePair(int32_t row, Visit visit) const {
    const int32_t* const columnAt = indices;
    const double* const costAt = costs;
    const int32_t end = offsets[row + 1];
    for (int32_t at = offsets[row]; at < end; ++at) visit(columnAt[at], costAt[at]);
  }

  template <class Visit>
  void ForEachPair(int32_t row, Visit visit) const {
    if (!isDense()) return ForEachSparsePair(row, visit);
    const double* const line = DenseRow(row);
    for (int32_t column = 0, end = columns; column < end; ++column) visit(column, line[column]);
  }

  double At(int32_t row, int32_t column) const {
    if (isDense()) return DenseRow(row)[column];
    for (int32_t at = offsets[row]; at < offsets[row + 1]; ++at) {
      if (indices[at] == column) return costs[at];
    }
    return kInfinity;
  }

  int32_t rows = 0;
  int32_t columns = 0;
  const double* costs = nullptr;
  const int32_t* offsets = nullptr;
  const int32_t* indices = nullptr;
};

}  // namespace decitrack
