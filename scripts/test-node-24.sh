#!/usr/bin/env bash
# Runs the tests, the allocation test among them, and a short soak on conda-forge's Node 24.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! command -v micromamba >/dev/null; then
  echo "SKIPPED: nothing was run on Node 24, because micromamba is not installed" >&2
  exit 0
fi
home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
micromamba create --yes --quiet --prefix "$home/node" --override-channels -c conda-forge nodejs=24
export PATH=$home/node/bin:$PATH
node --version
node scripts/test.js
# In replay, so that a busy machine cannot fail it. The tests run a live one.
node dist/cli/main.js soak --replay --bursts --seconds 60
