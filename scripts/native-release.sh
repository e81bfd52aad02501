#!/usr/bin/env bash
# Installs a packed release as a user would: it must work with no compiler, hold an addon for each
# processor, and compile one when the prebuilt one does not load.
set -euo pipefail
cd "$(dirname "$0")/.."

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
tarball=$(scripts/pack-release.sh "$home")
cd "$home"
echo '{}' >package.json
installed=node_modules/decitrack

solves() {
  [ "$(printf '4,1\n2,5\n' | node_modules/.bin/decitrack assign -)" = $'row,column,cost\n1,2,1\n2,1,2' ]
}

CXX=false npm install --silent --no-audit --no-fund --prefer-offline "$tarball"
[ ! -e $installed/build ]
solves
readelf -h $installed/prebuilds/linux-x64/*.node | grep -q X86-64
readelf -h $installed/prebuilds/linux-arm64/*.node | grep -q AArch64
echo "the release works with its prebuilt addon"

truncate --size=0 $installed/prebuilds/*/*.node
JOBS=max npm rebuild --silent decitrack
[ -e $installed/build/Release/decitrack.node ]
solves
echo "the release compiles when its prebuilt addon does not load"
