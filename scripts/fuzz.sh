#!/usr/bin/env bash
# fuzz.sh [SECONDS [NAME...]]: runs each target of tests/fuzz, or those named, for so long.
# The inputs that it learns are kept in build-fuzz/corpus, and one that fails in build-fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
need_fuzz_packages

seconds=${1:-3}
shift || true
names=("$@")
((${#names[@]} > 0)) || mapfile -t names < <(basename -s _fuzz.cpp tests/fuzz/*_fuzz.cpp)

cmake -S tests/fuzz -B build-fuzz -G Ninja --log-level=WARNING \
  -DCMAKE_CXX_COMPILER="$(command -v clang++-14 || command -v clang++)" >/dev/null
ninja -C build-fuzz -j "$(nproc)" "${names[@]}"

for name in "${names[@]}"; do
  mkdir -p "build-fuzz/corpus/$name"
  log=build-fuzz/$name.log
  if ! "build-fuzz/$name" -max_total_time="$seconds" -max_len=1024 -timeout=20 \
    -artifact_prefix="build-fuzz/$name-" "build-fuzz/corpus/$name" "tests/fuzz/seeds/$name" \
    >"$log" 2>&1; then
    tail -n 40 "$log" >&2
    exit 1
  fi
  echo "$name: $(tail -n 1 "$log")"
done
