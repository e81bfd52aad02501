#include <napi.h>

#include <memory>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "solvers/flow.h"

namespace decitrack {
namespace {

constexpr int32_t kMaxSize = 1 << 28;  // Twice the nodes, and nodes plus arcs, fit 32 bits.

class BoundFlow {
 public:
  BoundFlow(const Napi::Value& views, const FlowLimits& limits)
      : offsets_(views, "offsets", limits.nodes),
        heads_(views, "heads", limits.arcs),
        costs_(views, "costs", limits.arcs),
        next_(views, "next", limits.nodes),
        solver_(limits) {}

  bool Solve(int32_t sources, int32_t nodes) {
    return solver_.Solve({sources, nodes, offsets_.data(), heads_.data(), costs_.data()},
                         next_.data());
  }

 private:
  SharedView<const int32_t> offsets_;
  SharedView<const int32_t> heads_;
  SharedView<const double> costs_;
  SharedView<int32_t> next_;
  FlowSolver solver_;
};

// bindFlow(views, nodes, arcs) returns solve(sources, nodes), which owns the workspace.
Napi::Value BindFlow(const Napi::CallbackInfo& info) {
  const FlowLimits limits{CountOf(info[1], "nodes", kMaxSize), CountOf(info[2], "arcs", kMaxSize)};
  return Guarded(info.Env(), [&] {
    auto flow = std::make_shared<BoundFlow>(info[0], limits);
    return Napi::Function::New(info.Env(), [flow](const Napi::CallbackInfo& call) {
      return Guarded(call.Env(), [&] {
        const bool exists = flow->Solve(CountOf(call[0], "sources"), CountOf(call[1], "nodes"));
        return Napi::Boolean::New(call.Env(), exists);
      });
    });
  });
}

}  // namespace

void ExportFlow(Napi::Env env, Napi::Object exports) {
  exports.Set("bindFlow", Napi::Function::New<BindFlow>(env));
}

}  // namespace decitrack
