# Sourced by the other scripts. Each function installs what is lacking, and says so first.
# shellcheck shell=bash
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

tools=${HOPSMITH_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/hopsmith}/tools

say() { printf '\n== %s\n' "$*" >&2; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# need_packages NAME… installs Debian packages.
need_packages() {
  local name missing=()
  for name in "$@"; do
    dpkg-query -W -f '${Status}' "$name" 2>/dev/null | grep -q 'ok installed' || missing+=("$name")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    say "There is no apt-get here. Install the equivalents of these yourself: ${missing[*]}"
    return 0
  fi
  say "Installing ${missing[*]} with apt-get"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

need_go() {
  command -v go >/dev/null && return 0
  say "Go $(awk '$1 == "go" { print $2 }' go.mod) or later is needed, and is not on the PATH"
  exit 1
}

need_linter() {
  local version=v2.15.0
  linter=$tools/golangci-lint-$version/golangci-lint
  [ -x "$linter" ] && return 0
  say "Installing golangci-lint $version in $tools"
  GOBIN=$(dirname "$linter") go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$version"
}

# need_echarts fetches the script with which the tests make a report interactive.
need_echarts() {
  local version=5.6.0
  export HOPSMITH_ECHARTS=$tools/echarts-$version/node_modules/echarts/dist/echarts.min.js
  [ -f "$HOPSMITH_ECHARTS" ] && return 0
  command -v npm >/dev/null || need_packages npm
  say "Installing ECharts $version with npm in $tools"
  npm install --silent --ignore-scripts --prefix "$tools/echarts-$version" "echarts@$version"
}

build() {
  say "Building bin/hopsmith, and fetching any Go modules that it lacks"
  go build -o bin/hopsmith ./cmd/hopsmith
}
