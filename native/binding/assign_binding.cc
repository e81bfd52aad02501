#include <napi.h>

#include <algorithm>
#include <memory>
#include <string>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "solvers/assigner.h"
#include "solvers/ranking.h"

namespace decitrack {
namespace {

// Numbers cross in a shared array, since boxing them would allocate. As in src/assign/workspace.ts.
enum Slot : uint8_t {
  kRows,
  kColumns,
  kMaximize,
  kUnassignedCost,
  kBudgetMs,
  kTolerance,
  kBidsPerRow,
  kCost,
  kGap,
  kSlotCount
};

constexpr int32_t kMaxSide = 10'000'000;
constexpr double kMaxBidsPerRow = 1000;
constexpr size_t kPairsKeptBetweenSolves = 1 << 21;

double Within(double value, double most, const char* name) {
  if (!(value >= 0 && value <= most)) throw InvalidProblem(std::string(name) + " is out of range");
  return value;
}

const Kernels& KernelsNamed(const Napi::Value& name) {
  for (const Kernels* kernels : AvailableKernels()) {
    if (name.StrictEquals(Napi::String::New(name.Env(), kernels->name))) return *kernels;
  }
  throw InvalidProblem("vectorPath must be one of vectorPaths");
}

class BoundAssigner {
 public:
  BoundAssigner(const Napi::Value& views, int32_t rows, int32_t columns, int32_t pairs,
                const Kernels& kernels)
      : maxRows_(rows),
        maxColumns_(columns),
        keptPairs_(std::max<size_t>(pairs, kPairsKeptBetweenSolves)),
        slots_(views, "slots", kSlotCount),
        rowToColumn_(views, "rowToColumn", rows),
        prices_(views, "prices", rows + columns),
        assigner_(rows, columns, kernels) {
    assigner_.Reserve(pairs);
  }

  // solve(data, offsets?, indices?)
  Napi::Value Solve(const Napi::CallbackInfo& info) {
    const double budgetMs = Within(slots_[kBudgetMs], kInfinity, "budgetMs");
    Budget budget(budgetMs < kInfinity ? MonotonicMs() + budgetMs : kInfinity);
    const AssignmentSettings settings{
        Within(slots_[kBidsPerRow], kMaxBidsPerRow, "bidsPerRow"),
        Within(slots_[kTolerance], kLargestOrdinaryCost, "tolerance")};
    const AssignmentProblem problem = ProblemOf(info);
    const auto [cost, gap] = assigner_.Solve(problem, settings, budget, rowToColumn_.data());
    assigner_.WritePrices(prices_.data());
    slots_[kCost] = cost;
    slots_[kGap] = gap;
    if (problem.storedPairs > keptPairs_) assigner_.Release();
    return {};
  }

  // rank(data, offsets, indices, k) returns { costs, rowToColumn }.
  Napi::Value Rank(const Napi::CallbackInfo& info) {
    const int32_t k = CountOf(info[3], "k");
    const AssignmentProblem problem = ProblemOf(info);
    const Ranking ranking = RankAssignments(assigner_, problem, k);
    if (problem.storedPairs > keptPairs_) assigner_.Release();
    Napi::Object result = Napi::Object::New(info.Env());
    result.Set("costs", TypedArrayOf(info.Env(), ranking.costs));
    result.Set("rowToColumn", TypedArrayOf(info.Env(), ranking.rowToColumn));
    return result;
  }

 private:
  AssignmentProblem ProblemOf(const Napi::CallbackInfo& info) const {
    AssignmentProblem problem;
    CostMatrix& matrix = problem.matrix;
    matrix.rows = static_cast<int32_t>(Within(slots_[kRows], maxRows_, "rows"));
    matrix.columns = static_cast<int32_t>(Within(slots_[kColumns], maxColumns_, "columns"));
    if (info.Length() < 2 || info[1].IsUndefined()) {
      problem.storedPairs = matrix.pairs();
    } else {
      matrix.offsets = ElementsOf<const int32_t>(info[1], "offsets", matrix.rows + 1).data;
      const auto indices = ElementsOf<const int32_t>(info[2], "indices");
      matrix.indices = indices.data;
      problem.storedPairs = indices.size;
    }
    Within(static_cast<double>(problem.storedPairs), kMaxCount, "the number of pairs");
    matrix.costs = ElementsOf<const double>(info[0], "data", problem.storedPairs).data;
    problem.maximize = slots_[kMaximize] != 0;
    problem.leaveOutCost = slots_[kUnassignedCost];
    return problem;
  }

  int32_t maxRows_;
  int32_t maxColumns_;
  size_t keptPairs_;
  SharedView<double> slots_;
  SharedView<int32_t> rowToColumn_;
  SharedView<double> prices_;
  Assigner assigner_;
};

// bindAssigner(views, rows, columns, pairs, vectorPath) returns { solve, rank }, which share one
// workspace.
Napi::Value BindAssigner(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  return Guarded(env, [&] {
    const auto bound = std::make_shared<BoundAssigner>(
        info[0], CountOf(info[1], "rows", kMaxSide), CountOf(info[2], "columns", kMaxSide),
        CountOf(info[3], "pairs"), KernelsNamed(info[4]));
    Napi::Object methods = Napi::Object::New(env);
    methods.Set("solve", Napi::Function::New(env, [bound](const Napi::CallbackInfo& call) {
                  return Guarded(call.Env(), [&] { return bound->Solve(call); });
                }));
    methods.Set("rank", Napi::Function::New(env, [bound](const Napi::CallbackInfo& call) {
                  return Guarded(call.Env(), [&] { return bound->Rank(call); });
                }));
    return methods;
  });
}

}  // namespace

void ExportAssigner(Napi::Env env, Napi::Object exports) {
  Napi::Array paths = Napi::Array::New(env);
  for (const Kernels* kernels : AvailableKernels()) paths.Set(paths.Length(), kernels->name);
  exports.Set("vectorPaths", paths);
  exports.Set("bindAssigner", Napi::Function::New<BindAssigner>(env));
}

}  // namespace decitrack
