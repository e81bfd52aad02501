#include <napi.h>

#include "binding/exports.h"

namespace {

Napi::Object Init(Napi::Env env, Napi::Object exports) {
  decitrack::ExportPlatform(env, exports);
  decitrack::ExportBatch(env, exports);
  decitrack::ExportAssigner(env, exports);
  decitrack::ExportPartition(env, exports);
  decitrack::ExportFlow(env, exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(decitrack, Init)
