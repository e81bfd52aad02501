#!/usr/bin/env bash
# Packs the Signal K plug-in, and tests it inside a real server. Run `npm run build` first.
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

# It is kept for the next run, since its many small files are slow to write and to delete.
export SIGNALK_SERVER=$plugin/test/server
installed=$SIGNALK_SERVER/node_modules/.installed-lock.json
if ! cmp -s "$SIGNALK_SERVER/package-lock.json" "$installed"; then
  npm ci --prefix "$SIGNALK_SERVER" --omit=optional --ignore-scripts --no-audit --no-fund --loglevel=error
  cp "$SIGNALK_SERVER/package-lock.json" "$installed"
fi

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
SIGNALK_PLUGIN=$home/$(cd "$plugin" && npm pack --silent --pack-destination "$home")
export SIGNALK_PLUGIN
isolated node --test --test-reporter=spec "$plugin/test/plugin.test.js"
