#!/usr/bin/env bash
# Installs Covey into empty projects, from a tarball and from git, and uses it there as a user would.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$scratch" >/dev/null)

use_from() {
  local source=$1
  cd "$(mktemp -d "$scratch/user-XXXX")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --loglevel=error --no-audit --no-fund --prefer-offline "$source"
  npx --no -- covey run node_modules/covey/maps/office.map --robots 8 --out office.jsonl.gz --json >result.json
  grep -q '"status":"complete"' result.json
  npx --no -- covey verify office.jsonl.gz --map node_modules/covey/maps/office.map >/dev/null
  npx --no -- covey replay office.jsonl.gz >/dev/null
  echo 'export { onDemand as default } from "covey";' >planner.ts
  npx --no -- covey replay office.jsonl.gz --planner ./planner.ts >/dev/null
  npx --no -- covey export office.jsonl.gz --out office.mcap 2>/dev/null
  node --input-type=module --eval 'import "covey/testing"'
  test -s node_modules/covey/docs/api.md
  cp "$root/test/package/user.ts" .
  node "$root/node_modules/typescript/bin/tsc" --strict --module nodenext --target es2022 --types node user.ts
  node user.js
  echo "installed from ${source##*/}: the command and the library work"
}

use_from "$scratch"/covey-*.tgz &
tarball=$!
use_from "git+file://$root" &
git=$!
status=0
wait "$tarball" || status=1
wait "$git" || status=1
exit "$status"
