# shellcheck shell=dash disable=SC2034  # init.sh reads "run"
# Linux's USB serial driver, cdc-acm, which a VESC and a CANable use. The kernel plays both ends of
# the cable: /dev/ttyACM0 is the host's, and /dev/ttyGS0 is the device's, where the emulator is.
load usb-common usbcore udc-core configfs libcomposite u_serial usb_f_acm cdc-acm
cable=/sys/class/udc/dummy_udc.0/soft_connect

# start_usb NAME CHASSIS [OPTION...]: plugs the emulator in, and starts a run. NAME.wire gets the
# bytes that reach the device.
start_usb() {
  name=$1
  sed "s|chassis: .*|chassis: {$2, device: /dev/ttyACM0, timeout: 5}|" car.yaml >"$name.yaml"
  shift 2
  vfnav emulate "$name.yaml" "$@" --truth "$name.csv" >"$name-emulator.txt" 2>&1 &
  emulator=$!
  wait_for /dev/pts/ "$name-emulator.txt"
  terminal=$(grep -oE -m 1 '/dev/pts/[0-9]+' "$name-emulator.txt")
  wait_for ttyACM0 /sys/class/tty/ttyACM0/uevent
  exec 3<>/dev/ttyGS0
  stty raw -echo <&3
  tee "$name.wire" <&3 >"$terminal" 2>/dev/null &
  to_device=$!
  cat "$terminal" >&3 2>/dev/null &
  to_host=$!
  exec 3>&-
  vfnav run "$name.yaml" "$@" --mode hardware --arm --out "$name" >"$name-run.txt" 2>&1 &
  run=$!
}

finish_usb() {
  finish "$1"
  wait "$emulator" || true
  kill "$to_device" "$to_host" 2>/dev/null || true
  wait "$to_device" "$to_host" 2>/dev/null || true
}

# One line for each motor command on the wire, "move" or "stop", by the vendors' layouts.
slcan_commands() { tr '\r' '\n' <"$1" | sed -n 's/^t11180000.*/stop/p; s/^t1118.*/move/p'; }
vesc_commands() {
  od -An -v -tx1 "$1" | tr -d '\n' | grep -oE '02 05 0[78]( ..){6} 03' |
    sed 's/^02 05 07.*/stop/; s/^02 05 08.*/move/'
}

# truly CONDITION TRUTH: an awk condition on the emulated vehicle's last x, y and speed.
truly() {
  awk -F , 'NR == 1 { for (i = 1; i <= NF; ++i) column[$i] = i }
    { x = $column["x"]; y = $column["y"]; speed = $column["speed"] }
    END { exit !('"$1"') }' "$2"
}

# check_device PROTOCOL CHASSIS [OPTION...]
check_device() {
  protocol=$1
  chassis=$2
  shift 2
  insmod /dummy_hcd.ko* is_high_speed=0
  load g_serial
  echo "== a whole mission over USB serial: $protocol"
  start_usb "$protocol" "$chassis" "$@"
  finish_usb 0
  [ "$("${protocol}_commands" "$protocol.wire" | uniq | xargs | grep -cE 'move stop$')" = 1 ]
  truly 'x > 2.1 && x < 2.9 && y > 0.2 && y < 0.8 && speed == 0' "$protocol.csv"

  echo "== pulling the USB cable in mid-run is a fault: $protocol"
  start_usb "$protocol-pulled" "$chassis" "$@" --set mission.waypoints.0.x=100
  for _ in $(seq 300); do
    [ "$("${protocol}_commands" "$protocol-pulled.wire" | grep -c move)" -lt 25 ] || break
    sleep 0.1
  done
  echo disconnect >"$cable"
  finish_usb 3
  grep -q 'ttyACM0: unplugged.*NOT confirmed: with the link gone' "$protocol-pulled-run.txt"
  truly 'x > 0.05 && speed == 0' "$protocol-pulled.csv"
  rmmod g_serial dummy_hcd
}

check_device slcan 'type: can, profile: hunter2'
check_device vesc 'type: vesc' --set vehicle.wheelbase=0.25
