#include <napi.h>

#include "binding/exports.h"
#include "platform/clock.h"

namespace decitrack {
namespace {

Napi::Value Now(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), MonotonicMs());
}

}  // namespace

void ExportPlatform(Napi::Env env, Napi::Object exports) {
  exports.Set("monotonicMs", Napi::Function::New<Now>(env));
}

}  // namespace decitrack
