#!/usr/bin/env bash
# Runs clang-tidy on the addon's sources, or on the files named.
set -euo pipefail
cd "$(dirname "$0")/.."

(($# > 0)) || set -- native/*/*.cc
flags=(-std=c++17 -DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS -Inative
  -isystem node_modules/node-addon-api -isystem node_modules/node-api-headers/include)
printf '%s\n' "$@" | xargs -P "$(nproc)" -I FILE \
  clang-tidy --quiet FILE -- -fno-caret-diagnostics "${flags[@]}"
echo "clang-tidy found nothing in $# files"
