#!/usr/bin/env bash
# Packs the Signal K plug-in, and tests it inside a real server. Run `npm run build` first.
# With an argument, only the test files that have that text in their names are run.
set -euo pipefail
cd "$(dirname "$0")/.."
plugin=$PWD/packages/signalk-decitrack

# The server listens on every address, so it gets a network that has only loopback.
isolated() {
  unshare --map-root-user --net sh -c 'ip link set lo up && exec "$@"' sh "$@"
}
if ! isolated true 2>/dev/null; then
  echo "SKIPPED: the Signal K plug-in was not tested, for want of ip or a network namespace" >&2
  exit 0
fi

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT

# The server needs a newer Node than decitrack does.
if (($(node -p 'parseInt(process.versions.node)') < 22)); then
  if ! command -v micromamba >/dev/null; then
    echo "SKIPPED: the Signal K plug-in was not tested, for want of Node 22 or micromamba" >&2
    exit 0
  fi
  micromamba create --yes --quiet --prefix "$home/node" --override-channels -c conda-forge nodejs=24
  export PATH=$home/node/bin:$PATH
fi

# It is kept for the next run, since its many small files are slow to write and to delete.
export SIGNALK_SERVER=$plugin/test/server
installed=$SIGNALK_SERVER/node_modules/.installed-lock.json
if ! cmp -s "$SIGNALK_SERVER/package-lock.json" "$installed"; then
  npm ci --prefix "$SIGNALK_SERVER" --omit=optional --ignore-scripts --no-audit --no-fund --loglevel=error
  cp "$SIGNALK_SERVER/package-lock.json" "$installed"
fi

SIGNALK_PLUGIN=$home/$(cd "$plugin" && npm pack --silent --pack-destination "$home")
export SIGNALK_PLUGIN
# Each file starts a server of its own on the same port.
isolated node --test --test-concurrency=1 --test-reporter=spec "$plugin"/test/*"${1:-}"*.test.js
