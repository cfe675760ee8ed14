#!/bin/busybox sh
# shellcheck shell=dash
# The first process of the virtual machine that scripts/socketcan.sh boots.
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t devtmpfs dev /dev
printf '\n== Linux %s\n' "$(uname -r)"
trap 'tail -n 5 /tmp/*.txt; poweroff -f' EXIT
set -eu
for module in can can-raw can-dev vcan; do insmod "/$module".ko*; done
cd /tmp

# Timeouts are long, for an emulated processor.
cat >car.yaml <<'YAML'
vehicle: {type: ackermann, wheelbase: 0.65, limits: {max_speed: 1, min_turn_radius: 1.4}}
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
    grep -qE "$1" "$2" && return
    sleep 0.1
  done
  return 1
}

# start BUS PROFILE [OPTION...]: the bus, candump, the emulator and a run.
start() {
  bus=$1
  profile=$2
  shift 2
  ip link add "$bus" type vcan
  ip link set "$bus" up
  candump -L "$bus" >"$bus.dump" 2>/dev/null &
  set -- car.yaml --set "hardware.chassis={device: $bus, profile: $profile}" "$@"
  vfnav emulate "$@" >"$bus-emulator.txt" 2>&1 &
  emulator=$!
  wait_for "$bus" "$bus.dump"
  vfnav run "$@" --mode hardware --arm --out "$bus" >"$bus-run.txt" 2>&1 &
  run=$!
}

finish() {
  status=0
  wait "$run" || status=$?
  kill "$emulator" 2>/dev/null || true
  [ "$status" = "$1" ]
}

commands() { cut -d ' ' -f 3 "$1" | grep -E '^(111|131|421|18C4D2D0)#'; }

echo '== a mission with 11-bit frames: candump sees the commands that we recorded'
start vcan0 hunter2
finish 0
commands vcan0/chassis.log >ours
commands vcan0.dump | cmp - ours
[ "$(head -n 2 ours | xargs)" = '421#01 131#00' ]
grep -q '^111#03E8' ours

echo '== canplayer replays our record'
candump -L -n "$(wc -l <ours)" vcan0,111:7FF,131:7FF,421:7FF >replay.dump &
replay=$!
wait_for " 421 " /proc/net/can/rcvlist_fil
canplayer -t -I vcan0/chassis.log
wait "$replay"
commands replay.dump | cmp - ours

echo "== 29-bit frames: a real vehicle's emergency stop, from cansend, stops the run"
start vcan1 yuhesen_fr --set mission.waypoints.0.x=100
wait_for '18C4D2D0#843E' vcan1.dump
cansend vcan1 18C4EAEF#3200000000704002
finish 3
grep -q 'emergency stop (Diagnostics.Estop is 1); rest was confirmed' vcan1-run.txt
sed '1,/18C4EAEF#3200000000704002/d' vcan1.dump >after.dump
[ "$(commands after.dump | wc -l)" -gt 5 ]
[ "$(commands after.dump | grep -cv '#0[14]00')" -le 2 ]

echo '== an interface that goes down is a fault'
start vcan2 hunter2 --set mission.waypoints.0.x=100
wait_for '111#03E8' vcan2.dump
ip link set vcan2 down
finish 3
grep -q 'the interface is down.*NOT confirmed' vcan2-run.txt

echo '== passed'
trap 'poweroff -f' EXIT
