#!/usr/bin/env bash
# Builds the addon with cmake-js as build-KIND/build/Release/decitrack.node, which is where the
# package looks when DECITRACK_PREBUILD is build-KIND.
set -euo pipefail
cd "$(dirname "$0")/.."

case ${1-} in
  x64) options=(--CDCMAKE_CXX_COMPILER="${CXX_X64:-x86_64-linux-gnu-g++}") ;;
  arm64) options=(--CDCMAKE_CXX_COMPILER="${CXX_ARM64:-aarch64-linux-gnu-g++}") ;;
  sanitize) options=(--CDCMAKE_CXX_COMPILER=g++ --CDDECITRACK_SANITIZE=ON) ;;
  *) echo "usage: $0 x64|arm64|sanitize" >&2 && exit 2 ;;
esac

if ! log=$(npx cmake-js build --out "build-$1/build" --parallel "$(nproc)" "${options[@]}" 2>&1); then
  echo "$log" >&2
  exit 1
fi
