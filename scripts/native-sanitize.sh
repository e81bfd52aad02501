#!/usr/bin/env bash
# Runs the solvers' tests, with the fuzz of the binding, under AddressSanitizer and UBSan.
set -euo pipefail
cd "$(dirname "$0")/.."

npm run --silent build
scripts/native-build.sh sanitize

# Node is not built with the sanitizer, so its runtime is loaded first, with the C++ library whose
# exceptions it intercepts. Node leaves memory to the system at exit, which would count as leaks.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1 \
  DECITRACK_PREBUILD=$PWD/build-sanitize node scripts/test.js assign/
