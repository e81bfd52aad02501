#include <napi.h>

#include <vector>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "solvers/partition.h"

namespace decitrack {
namespace {

constexpr int32_t kMaxItems = 10'000'000;

template <class T>
std::vector<T> CopyOf(const Napi::Value& value, const char* name) {
  const auto [data, size] = ElementsOf<const T>(value, name);
  if (size > kMaxCount) throw InvalidProblem(std::string(name) + " is too long");
  return {data, data + size};
}

// partition(items, offsets, members, costs, budgetMs) returns { chosen, cost, bound }.
Napi::Value PartitionSets(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  return Guarded(env, [&] {
    if (!info[4].IsNumber()) throw InvalidProblem("budgetMs must be a number");
    Budget budget(MonotonicMs() + info[4].As<Napi::Number>().DoubleValue());
    const SetFamily family{CountOf(info[0], "items", kMaxItems),
                           CopyOf<int32_t>(info[1], "offsets"), CopyOf<int32_t>(info[2], "members"),
                           CopyOf<double>(info[3], "costs")};
    const Partition partition = SolvePartition(family, budget);
    Napi::Object result = Napi::Object::New(env);
    result.Set("chosen", TypedArrayOf(env, partition.chosen));
    result.Set("cost", partition.cost);
    result.Set("bound", partition.bound);
    return result;
  });
}

}  // namespace

void ExportPartition(Napi::Env env, Napi::Object exports) {
  exports.Set("partition", Napi::Function::New<PartitionSets>(env));
}

}  // namespace decitrack
