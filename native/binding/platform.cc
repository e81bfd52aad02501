// A fractional number that crosses into JavaScript is allocated on its heap. So the loop keeps
// each time in a Float64Array, a "mark", and is told only whole microseconds since it.
#include <napi.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "binding/exports.h"
#include "platform/clock.h"
#include "platform/file_lock.h"
#include "platform/memory.h"
#include "platform/thread.h"

namespace decitrack {
namespace {

// About 17 minutes, which V8 holds as a small integer on any processor.
constexpr double kMaxElapsedUs = 1e9;
// A sleeping thread cannot be stopped, so it comes back this often to look.
constexpr double kMaxSleepMs = 100;

double& MarkArgument(const Napi::CallbackInfo& info) {
  napi_typedarray_type type = napi_int8_array;
  size_t length = 0;
  void* data = nullptr;
  if (!info[0].IsTypedArray() ||
      napi_get_typedarray_info(info.Env(), info[0], &type, &length, &data, nullptr, nullptr) !=
          napi_ok ||
      type != napi_float64_array || length == 0 || !std::isfinite(*static_cast<double*>(data))) {
    throw Napi::TypeError::New(info.Env(), "mark: expected a Float64Array that holds a time");
  }
  return *static_cast<double*>(data);
}

int IntegerArgument(const Napi::CallbackInfo& info, const std::string& name) {
  if (!info[0].IsNumber()) throw Napi::TypeError::New(info.Env(), name + ": expected a number");
  return info[0].As<Napi::Number>().Int32Value();
}

Napi::Value Now(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), MonotonicMs());
}

void SetMark(const Napi::CallbackInfo& info) { MarkArgument(info) = MonotonicMs(); }

Napi::Value ElapsedUs(const Napi::CallbackInfo& info) {
  const double elapsedUs = (MonotonicMs() - MarkArgument(info)) * 1e3;
  const auto whole = static_cast<int32_t>(std::clamp(elapsedUs, -kMaxElapsedUs, kMaxElapsedUs));
  return Napi::Number::New(info.Env(), whole);
}

Napi::Value SleepToward(const Napi::CallbackInfo& info) {
  const double markMs = MarkArgument(info);
  const double nowMs = MonotonicMs();
  const double wakeMs = std::min(markMs, nowMs + kMaxSleepMs);
  if (wakeMs > nowMs) SleepUntilMs(wakeMs);
  return Napi::Boolean::New(info.Env(), wakeMs == markMs);
}

Napi::Value LastCore(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), LastAllowedCore());
}

Napi::Value Pin(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), PinToCore(IntegerArgument(info, "core")));
}

Napi::Value TakePriority(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), TakeRealTimePriority(IntegerArgument(info, "priority")));
}

Napi::Value LockFile(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), TryLockFile(IntegerArgument(info, "descriptor")));
}

void Name(const Napi::CallbackInfo& info) {
  if (!info[0].IsString()) throw Napi::TypeError::New(info.Env(), "name: expected a string");
  NameThread(info[0].As<Napi::String>().Utf8Value().c_str());
}

void Release(const Napi::CallbackInfo& /*info*/) { ReleaseFreeMemory(); }

void MapLarge(const Napi::CallbackInfo& /*info*/) { MapLargeBlocks(); }

}  // namespace

void ExportPlatform(Napi::Env env, Napi::Object exports) {
  exports.Set("monotonicMs", Napi::Function::New<Now>(env));
  exports.Set("setMark", Napi::Function::New<SetMark>(env));
  exports.Set("elapsedUs", Napi::Function::New<ElapsedUs>(env));
  exports.Set("sleepToward", Napi::Function::New<SleepToward>(env));
  exports.Set("lastAllowedCore", Napi::Function::New<LastCore>(env));
  exports.Set("pinToCore", Napi::Function::New<Pin>(env));
  exports.Set("takeRealTimePriority", Napi::Function::New<TakePriority>(env));
  exports.Set("tryLockFile", Napi::Function::New<LockFile>(env));
  exports.Set("nameThread", Napi::Function::New<Name>(env));
  exports.Set("releaseFreeMemory", Napi::Function::New<Release>(env));
  exports.Set("mapLargeBlocks", Napi::Function::New<MapLarge>(env));
}

}  // namespace decitrack
