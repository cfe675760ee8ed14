# shellcheck shell=dash disable=SC2034  # init.sh reads "run" and "emulator"
# SocketCAN on virtual interfaces, with can-utils as the witness.
load can can-raw can-dev vcan

# start BUS PROFILE [OPTION...]: the bus, candump, the emulator and a run.
start() {
  bus=$1
  profile=$2
  shift 2
  ip link add "$bus" type vcan
  ip link set "$bus" up
  candump -L "$bus" >>"$bus.dump" 2>/dev/null &
  set -- car.yaml --set "hardware.chassis={device: $bus, profile: $profile}" "$@"
  vfnav emulate "$@" >"$bus-emulator.txt" 2>&1 &
  emulator=$!
  wait_for "$bus" "$bus.dump"
  vfnav run "$@" --mode hardware --arm --out "$bus" >"$bus-run.txt" 2>&1 &
  run=$!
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

# stops_after PATTERN DUMP: from that line on, at most two commands move, and stops follow them.
stops_after() {
  sed "1,/$1/d" "$2" >after.dump
  commands after.dump | grep '^111#' >after
  [ "$(wc -l <after)" -gt 5 ]
  [ "$(tail -n +3 after | grep -cv '^111#0000')" = 0 ]
}

echo "== bus-off, as a controller's driver reports it, is a fault, and stops still go out"
start vcan3 hunter2 --set mission.waypoints.0.x=100
candump -L 'vcan3,0:0,#FFFFFFFF' >errors.dump &
wait_for vcan3 /proc/net/can/rcvlist_err
wait_for '111#03E8' errors.dump
cansend vcan3 20000040#0000000000000000
finish 3
grep -q 'the bus is off.*; rest was confirmed' vcan3-run.txt
stops_after '20000040#' errors.dump

echo '== a full send queue is a fault, and stops go out as soon as it has room'
start vcan4 hunter2 --set mission.waypoints.0.x=100
wait_for '111#03E8' vcan4.dump
/bin/tc qdisc add dev vcan4 root pfifo limit 0
wait_for 'no CAN node acknowledges vfnav.s frames' vcan4-run.txt
echo 'the queue is full' >>vcan4.dump
/bin/tc qdisc del dev vcan4 root
finish 3
grep -q 'no CAN node acknowledges vfnav.s frames.*; rest was confirmed' vcan4-run.txt
stops_after 'the queue is full' vcan4.dump
