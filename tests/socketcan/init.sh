#!/bin/busybox sh
# shellcheck shell=dash
# The first process of the virtual machine that scripts/socketcan.sh boots. Its arguments name
# the checks, which are the other files of this folder.
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t devtmpfs dev /dev
mkdir /dev/pts
mount -t devpts devpts /dev/pts
printf '\n== Linux %s\n' "$(uname -r)"
trap 'tail -n 14 $(ls -t /tmp/*.txt | head -n 2); poweroff -f' EXIT
set -eu
cd /tmp

# Timeouts are long, for an emulated processor.
cat >car.yaml <<'YAML'
vehicle: {type: ackermann, wheelbase: 0.65, limits: {max_speed: 1, min_turn_radius: 1.4}, response: {delay: 0}}
field: route
law: precise
mission:
  waypoints: [{x: 2.5, y: 0.5, heading: 20 deg}]
  tolerance: {position: 0.25, heading: 10 deg}
hardware:
  chassis: {type: can, profile: hunter2, link: socketcan, device: vcan0, timeout: 5}
  pose: {type: odometry, timeout: 5}
  startup_timeout: 60
  tick_timeout: 1
  planning_timeout: 60
YAML

wait_for() {
  for _ in $(seq 600); do
    grep -sqE "$1" "$2" && return
    sleep 0.1
  done
  return 1
}

load() { for module in "$@"; do insmod "/$module".ko*; done; }

# finish STATUS: waits for the run, which must end with that exit status, and ends the emulator.
run=
emulator=
finish() {
  status=0
  wait "$run" || status=$?
  kill "$emulator" 2>/dev/null || true
  [ "$status" = "$1" ]
}

for check in "$@"; do
  # shellcheck source=/dev/null
  . "/$check.sh"
done

echo '== passed'
trap 'poweroff -f' EXIT
