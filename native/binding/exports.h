#pragma once

#include <napi.h>

namespace decitrack {

void ExportPlatform(Napi::Env env, Napi::Object exports);
void ExportBatch(Napi::Env env, Napi::Object exports);
void ExportAssigner(Napi::Env env, Napi::Object exports);
void ExportPartition(Napi::Env env, Napi::Object exports);
void ExportFlow(Napi::Env env, Napi::Object exports);

}  // namespace decitrack
