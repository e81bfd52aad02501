#pragma once

// The kernels, written once over `Lanes`: a vector of doubles, whose comparisons give one bit for
// each lane. A file defines DECITRACK_TARGET, the attribute that enables its instructions, before
// it includes this one. No compiler flag does that, so no shared inline function can pick them up.

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "solvers/kernels.h"

namespace decitrack {

struct OneLane {
  using Vector = double;
  static constexpr int32_t kWidth = 1;

  static Vector Splat(double value) { return value; }
  static Vector Load(const double* from) { return *from; }
  static void Store(double* to, Vector a) { *to = a; }
  static Vector Min(Vector a, Vector b) { return a < b ? a : b; }
  static Vector Max(Vector a, Vector b) { return a > b ? a : b; }
  static Vector Abs(Vector a) { return std::fabs(a); }
  static uint32_t Equal(Vector a, Vector b) { return a == b ? 1 : 0; }
  static uint32_t AtMost(Vector a, Vector b) { return a <= b ? 1 : 0; }
  static double Least(Vector a) { return a; }
};

// A row is at least one vector long. Its last, partial vector is read overlapping the one before.
template <class Lanes>
class Scans : Lanes {
 public:
  static constexpr Kernels Named(const char* name) {
    return {name, AreOrdinary, Cheapest, FindReduced, Sweep, Find};
  }

 private:
  using Lanes::Abs, Lanes::AtMost, Lanes::Equal, Lanes::kWidth, Lanes::Least, Lanes::Load,
      Lanes::Max, Lanes::Min, Lanes::Splat, Lanes::Store;
  using Vector = typename Lanes::Vector;
  static constexpr uint32_t kEveryLane = (1U << kWidth) - 1;

  // Processors differ on which of 0 and -0 is the lesser.
  static double WithoutMinusZero(double value) { return value + 0.0; }

  DECITRACK_TARGET static bool AreOrdinary(const double* costs, size_t count) {
    const Vector largest = Splat(kLargestOrdinaryCost);
    const Vector forbidden = Splat(kInfinity);
    uint32_t ordinary = kEveryLane;
    size_t at = 0;
    for (; at + kWidth <= count; at += kWidth) {
      const Vector cost = Load(costs + at);
      ordinary &= AtMost(Abs(cost), largest) | Equal(cost, forbidden);
    }
    for (; at < count; ++at) {
      if (!(std::fabs(costs[at]) <= kLargestOrdinaryCost || costs[at] == kInfinity)) return false;
    }
    return ordinary == kEveryLane;
  }

  DECITRACK_TARGET static int32_t FindReduced(const double* costs, const double* prices,
                                              double value, int32_t at, int32_t count) {
    const Vector wanted = Splat(value);
    for (; at + kWidth <= count; at += kWidth) {
      const uint32_t found = Equal(Load(costs + at) - Load(prices + at), wanted);
      if (found != 0) return at + __builtin_ctz(found);
    }
    for (; at < count; ++at) {
      if (costs[at] - prices[at] == value) return at;
    }
    return kNone;
  }

  DECITRACK_TARGET static TwoCheapest Cheapest(const double* costs, const double* prices,
                                               int32_t count) {
    Vector best = Splat(kInfinity);
    Vector second = best;
    int32_t at = 0;
    for (; at + 2 * kWidth <= count; at += 2 * kWidth) {
      const Vector a = Load(costs + at) - Load(prices + at);
      const Vector b = Load(costs + at + kWidth) - Load(prices + at + kWidth);
      const Vector lesser = Min(a, b);
      second = Min(second, Min(Max(a, b), Max(best, lesser)));
      best = Min(best, lesser);
    }
    double lanes[kWidth];
    Store(lanes, best);
    TwoCheapest two;
    two.second = Least(second);
    for (const double value : lanes) Rank(two, value);
    for (; at < count; ++at) Rank(two, costs[at] - prices[at]);
    if (!(two.best < kInfinity)) return {};

    two.best = WithoutMinusZero(two.best);
    two.second = WithoutMinusZero(two.second);
    two.bestColumn = FindReduced(costs, prices, two.best, 0, count);
    if (two.second == two.best) {
      two.secondColumn = FindReduced(costs, prices, two.best, two.bestColumn + 1, count);
    }
    return two;
  }

  DECITRACK_TARGET static void Rank(TwoCheapest& two, double value) {
    two.second = OneLane::Min(two.second, OneLane::Max(two.best, value));
    two.best = OneLane::Min(two.best, value);
  }

  DECITRACK_TARGET static Vector Lower(const double* costs, const double* prices, Vector base,
                                       double* distances, int32_t at) {
    const Vector distance =
        Min((Load(costs + at) - Load(prices + at)) + base, Load(distances + at));
    Store(distances + at, distance);
    return distance;
  }

  DECITRACK_TARGET static double Sweep(const double* costs, const double* prices, double base,
                                       double* distances, int32_t count) {
    const Vector bases = Splat(base);
    Vector least = Splat(kInfinity);
    int32_t at = 0;
    for (; at + 2 * kWidth <= count; at += 2 * kWidth) {
      const Vector a = Lower(costs, prices, bases, distances, at);
      least = Min(least, Min(a, Lower(costs, prices, bases, distances, at + kWidth)));
    }
    if (at + kWidth < count) least = Min(least, Lower(costs, prices, bases, distances, at));
    if (at < count) least = Min(least, Lower(costs, prices, bases, distances, count - kWidth));
    return WithoutMinusZero(Least(least));
  }

  DECITRACK_TARGET static int32_t Find(const double* values, double value, int32_t count) {
    const Vector wanted = Splat(value);
    int32_t at = 0;
    for (; at + 2 * kWidth <= count; at += 2 * kWidth) {
      const uint32_t found =
          Equal(Load(values + at), wanted) | Equal(Load(values + at + kWidth), wanted) << kWidth;
      if (found != 0) return at + __builtin_ctz(found);
    }
    for (; at < count; ++at) {
      if (values[at] == value) return at;
    }
    return kNone;
  }
};

}  // namespace decitrack
