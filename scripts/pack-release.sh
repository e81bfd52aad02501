#!/usr/bin/env bash
# Packs a release with prebuilt x64 and arm64 addons into a folder, and prints the tarball's path.
set -euo pipefail
destination=$(realpath "${1:-.}")
cd "$(dirname "$0")/.."

npm run --silent build
# Left behind, they would go stale, and a later `npm pack` would ship them.
trap 'rm -rf prebuilds' EXIT
for arch in x64 arm64; do
  scripts/native-build.sh "$arch"
  install -D "build-$arch/build/Release/decitrack.node" "prebuilds/linux-$arch/decitrack.glibc.node"
done
mkdir -p "$destination"
tarball=$(npm pack --silent --pack-destination "$destination")
echo "$destination/$tarball"
