#include <napi.h>

#include <algorithm>
#include <limits>
#include <memory>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "solvers/batch.h"

namespace decitrack {
namespace {

// As in src/assign/batch.ts.
enum Header : uint8_t {
  kClusterCount,
  kColumnCount,
  kStepLimit,
  kMunkresRows,
  kMunkresClusters,
  kHeaderLength
};
constexpr int32_t kNoLimit = -1;

class BoundBatch {
 public:
  BoundBatch(const Napi::Value& views, const BatchLimits& limits)
      : header_(views, "header", kHeaderLength),
        deadlineMs_(views, "deadlineMs", 1),
        clusterStart_(views, "clusterStart", limits.rows + 1),
        offsets_(views, "offsets", limits.rows + 1),
        indices_(views, "indices", limits.pairs),
        costs_(views, "costs", limits.pairs),
        rowToColumn_(views, "rowToColumn", limits.rows),
        solver_(limits) {}

  int32_t Solve() {
    const int32_t stepLimit = header_[kStepLimit];
    Budget budget(deadlineMs_[0], stepLimit < 0 ? std::numeric_limits<int32_t>::max() : stepLimit);
    const CostMatrix matrix{0, header_[kColumnCount], costs_.data(), offsets_.data(),
                            indices_.data()};
    const MunkresShare share = solver_.Solve(
        {header_[kClusterCount], clusterStart_.data(), matrix, rowToColumn_.data()}, budget);
    header_.data()[kMunkresRows] = share.rows;
    header_.data()[kMunkresClusters] = share.clusters;
    return budget.cutOff() ? static_cast<int32_t>(budget.steps()) : kNoLimit;
  }

 private:
  SharedView<int32_t> header_;
  SharedView<const double> deadlineMs_;
  SharedView<const int32_t> clusterStart_;
  SharedView<const int32_t> offsets_;
  SharedView<const int32_t> indices_;
  SharedView<const double> costs_;
  SharedView<int32_t> rowToColumn_;
  BatchSolver solver_;
};

// bindBatch(views, rows, columns, pairs) returns solve(), which owns the workspace.
Napi::Value BindBatch(const Napi::CallbackInfo& info) {
  const BatchLimits limits{CountOf(info[1], "rows"), CountOf(info[2], "columns"),
                           CountOf(info[3], "pairs")};
  return Guarded(info.Env(), [&] {
    auto batch = std::make_shared<BoundBatch>(info[0], limits);
    return Napi::Function::New(info.Env(), [batch](const Napi::CallbackInfo& call) {
      return Napi::Number::New(call.Env(), batch->Solve());
    });
  });
}

}  // namespace

void ExportBatch(Napi::Env env, Napi::Object exports) {
  exports.Set("bindBatch", Napi::Function::New<BindBatch>(env));
}

}  // namespace decitrack
