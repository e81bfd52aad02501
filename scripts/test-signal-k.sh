#!/usr/bin/env bash
# Packs the Signal K plug-in, and tests it inside a real server. Run `npm run build` first.
# SIGNALK_SERVER names a folder in which the server is kept from one run to the next.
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
export SIGNALK_SERVER=${SIGNALK_SERVER:-$home/server}
if ! cmp -s {"$plugin/test/server","$SIGNALK_SERVER"}/package-lock.json; then
  mkdir -p "$SIGNALK_SERVER"
  cp "$plugin"/test/server/package*.json "$SIGNALK_SERVER"
  npm ci --prefix "$SIGNALK_SERVER" --omit=optional --ignore-scripts --no-audit --no-fund --loglevel=error
fi

SIGNALK_PLUGIN=$home/$(cd "$plugin" && npm pack --silent --pack-destination "$home")
export SIGNALK_PLUGIN
isolated node --test --test-reporter=spec "$plugin/test/plugin.test.js"
