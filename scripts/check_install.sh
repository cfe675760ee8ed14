#!/usr/bin/env bash
# Uses vfnav as a stranger would: installed and then moved, from the .deb, and from a clone.
# `./dev install-check` builds first, and runs it from the project's root.
set -euo pipefail
project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset VFNAV_PLUGIN_PATH CMAKE_PREFIX_PATH LD_LIBRARY_PATH PYTHONPATH
demo=scenarios/paper/seven_waypoints.yaml

# expect TEXT COMMAND...: the command succeeds, and says TEXT.
expect() {
  local text=$1 output
  shift
  if ! output=$("$@" 2>&1) || [[ $output != *"$text"* ]]; then
    printf '%s\n' "$output" "FAILED: expected '$text' of: $*" >&2
    exit 1
  fi
}

build_project() { cmake -S "$1" -B "$2" "${@:3}" && cmake --build "$2"; }

# check_python PREFIX: the package finds its own library and plugins, and has its types.
check_python() {
  local packages=$1/lib/python3/dist-packages
  PYTHONPATH=$packages expect "arrived 28" /usr/bin/python3 -B -c '
import pathlib, sys, vfnav
run = vfnav.run(sys.argv[2])
loaded = [line for line in open("/proc/self/maps") if "vfnav" in line and ".so" in line]
assert loaded and all(str(pathlib.Path(sys.argv[1]).resolve()) in line for line in loaded), loaded
print(run.outcome, len(run.summary["waypoints"]))' "$1" "$1/share/vfnav/$demo"
  expect "py.typed" ls "$packages"/vfnav/{py.typed,_native.pyi}
}

check_moved_tree() {
  local prefix="$scratch/moved here" kind
  cmake --install "$project/build" --prefix "$scratch/installed" >/dev/null
  mv "$scratch/installed" "$prefix"
  if grep -rF -e "$project" -e "$scratch" "$prefix/lib/cmake" ||
    readelf -d "$prefix"/bin/* "$prefix"/lib/*.so "$prefix"/lib/vfnav/plugins/* \
      "$prefix"/lib/python3/dist-packages/vfnav/*.so | grep -F "$project"
  then
    echo "FAILED: the installed tree refers to where it was built or installed" >&2
    exit 1
  fi
  expect "arrived: 28 of 28" "$prefix/bin/vfnav" run "$prefix/share/vfnav/$demo"
  expect "type: can" "$prefix/bin/vfnav" validate "$prefix/share/vfnav/scenarios/hardware/hunter2.yaml"
  check_python "$prefix"

  for kind in field law vehicle; do
    local name=my_$kind
    expect "Wrote" "$prefix/bin/vfnav" new "$kind" "$name"
    CXXFLAGS="-Wall -Wextra -Werror" expect "Built target" build_project "$name" "$name/build"
    expect "vfnav_DIR:PATH=$prefix/" cat "$name/build/CMakeCache.txt"
    export VFNAV_PLUGIN_PATH=$name/build
    expect "arrived" "$prefix/bin/vfnav" run "$name/scenario.yaml"
    expect "$kind/$name passed" "$prefix/bin/vfnav" check "$name"
    expect "scenario/$name/tick" "$prefix/bin/vfnav-bench" "$name/scenario.yaml" \
      --benchmark_min_time=0.001
    unset VFNAV_PLUGIN_PATH
  done
  VFNAV_PLUGIN_PATH=my_field/build expect "tick/my_field " "$prefix/bin/vfnav-bench" \
    --benchmark_filter=my_field$ --benchmark_min_time=0.001

  expect "Built target" build_project "$prefix/share/vfnav/examples/embedding" embedding \
    "-DCMAKE_PREFIX_PATH=$prefix"
  expect "arrived at" embedding/embedding
  expect "arrived at" embedding/live
}

# It is unpacked, not installed, so that the check needs no root and changes nothing.
check_package() {
  expect "generated" cpack --config "$project/build/CPackConfig.cmake" -B package
  local deb=(package/vfnav_*.deb) depends
  depends=$(dpkg-deb --field "${deb[0]}" Depends)
  expect "libyaml-cpp" echo "$depends"
  if grep -iE 'ompl|gtest|fastrtps|vfnav|python' <<<"$depends"; then
    echo "FAILED: the package depends on Python, or on what only the tests need" >&2
    exit 1
  fi
  expect "Inst vfnav" apt-get install --simulate --reinstall --no-install-recommends "./${deb[0]}"
  dpkg-deb --extract "${deb[0]}" root
  expect "arrived: 28 of 28" root/usr/bin/vfnav run "root/usr/share/vfnav/$demo"
  check_python root/usr
}

# With the flags of a developer's build, ccache already holds every object.
check_clone() {
  git clone --quiet "file://$project" clone
  CXXFLAGS=-Werror expect "arrived: 28 of 28" clone/dev demo
  if [[ -e clone/build/lib/python3 ]]; then
    echo "FAILED: the demo built the Python package" >&2
    exit 1
  fi
}

cd "$scratch"
for part in moved_tree package clone; do
  "check_$part"
  echo "${part/_/ }: ok (at $SECONDS s)"
done
