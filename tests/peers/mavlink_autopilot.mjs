// A fixed-wing autopilot whose every byte is written and read by node-mavlink, on loopback UDP.
//
//   node mavlink_autopilot.mjs '{"call": PORT, "framing": "v1" | "signed", "parameters": {...}}'
//
// It prints a JSON line for its port, for each message that it receives, and for each line of its
// input, which changes its state: {"customMode": 5}. It ends with its input.
import { createSocket } from "node:dgram";
import process from "node:process";
import { createInterface } from "node:readline";
import { setInterval } from "node:timers";
import mavlink from "node-mavlink";

const { minimal, standard, common, MavLinkProtocolV1, MavLinkProtocolV2 } = mavlink;
const KINDS = { ...minimal.REGISTRY, ...standard.REGISTRY, ...common.REGISTRY };
const [GUIDED, GRAVITY, METRES_NORTH, METRES_EAST] = [15, 9.80665, 111131.8, 78846.8]; // at 45°

const state = {
  customMode: GUIDED,
  autopilot: 3,
  type: 1,
  baseMode: 129,
  systemStatus: 4,
  fixType: 3,
  mute: [],
  refuse: [],
  parameters: { ROLL_LIMIT_DEG: 45, AIRSPEED_MIN: 12, AIRSPEED_MAX: 25 },
  north: 0,
  east: 0,
  yaw: Math.PI / 2,
  roll: 0,
  airspeed: 17,
  altitude: 100,
  windNorth: 0,
  ...JSON.parse(process.argv[2]),
};

const milliseconds = () => Number(process.hrtime.bigint() / 1000000n);
const print = (line) => process.stdout.write(JSON.stringify(line) + "\n");
const socket = createSocket("udp4");
let port = state.call;
let sequence = 0;

function send(name, fields) {
  if (!port || state.mute.includes(name)) return;
  const Kind = Object.values(KINDS).find((kind) => kind.MSG_NAME === name);
  const signed = state.framing === "signed";
  const protocol =
    state.framing === "v1" ? new MavLinkProtocolV1(1, 1) : new MavLinkProtocolV2(1, 1, +signed);
  const bytes = protocol.serialize(Object.assign(new Kind(), fields), sequence++ % 256);
  const key = mavlink.MavLinkPacketSignature.key("test");
  socket.send(signed ? protocol.sign(bytes, 0, key) : bytes, port, "127.0.0.1");
}

function obey(name, message) {
  const guided = state.customMode === GUIDED;
  if (name === "SET_ATTITUDE_TARGET" && guided) {
    state.roll = 2 * Math.atan2(message.q[1], message.q[0]);
  } else if (name === "PARAM_REQUEST_READ" && message.paramId in state.parameters) {
    const { paramId } = message;
    send("PARAM_VALUE", { paramId, paramValue: state.parameters[paramId], paramType: 9 });
  } else if (name.startsWith("COMMAND_")) {
    const { command } = message;
    if (state.refuse.includes(command)) return send("COMMAND_ACK", { command, result: 3 });
    if (command === 176) state.customMode = message._param2;
    if (command === 178 && guided) state.airspeed = message._param2;
    if (command === 43001 && guided) state.altitude = message._param7;
    const result = guided || name === "COMMAND_LONG" ? 0 : 4;
    send("COMMAND_ACK", { command, result, targetSystem: 1, targetComponent: 191 });
  }
}

let flownUntil = milliseconds();

function flyAndReport() {
  const timeBootMs = milliseconds();
  const step = (timeBootMs - flownUntil) / 1000;
  flownUntil = timeBootMs;
  state.yaw += ((GRAVITY * Math.tan(state.roll)) / state.airspeed) * step;
  const north = state.airspeed * Math.cos(state.yaw) + state.windNorth;
  const east = state.airspeed * Math.sin(state.yaw);
  state.north += north * step;
  state.east += east * step;

  const { customMode, autopilot, type, baseMode, systemStatus, fixType, roll, airspeed } = state;
  send("HEARTBEAT", { customMode, autopilot, type, baseMode, systemStatus });
  send("SYSTEM_TIME", { timeBootMs: 0xfdfdfdfd }); // of a kind that vfnav does not know
  send("GPS_RAW_INT", { fixType, satellitesVisible: 12, hAcc: 800 });
  send("ATTITUDE", { roll });
  send("VFR_HUD", { airspeed });
  send("GLOBAL_POSITION_INT", {
    timeBootMs: timeBootMs % 2 ** 32,
    lat: Math.round((45 + state.north / METRES_NORTH) * 1e7),
    lon: Math.round((-10 + state.east / METRES_EAST) * 1e7),
    alt: Math.round((state.altitude + 400) * 1000),
    relativeAlt: Math.round(state.altitude * 1000),
    vx: Math.round(north * 100),
    vy: Math.round(east * 100),
    hdg: ((Math.round((state.yaw * 18000) / Math.PI) % 36000) + 36000) % 36000,
  });
}

const splitter = new mavlink.MavLinkPacketSplitter(
  {},
  { onCrcError: () => print({ name: "BAD" }) },
);
splitter.pipe(new mavlink.MavLinkPacketParser()).on("data", ({ header, protocol, payload }) => {
  const Kind = KINDS[header.msgid];
  const message = protocol.data(payload, Kind);
  print({ name: Kind.MSG_NAME, sender: [header.sysid, header.compid], ...message });
  obey(Kind.MSG_NAME, message);
});

socket.on("message", (bytes, sender) => {
  port = sender.port;
  splitter.write(bytes);
});
socket.bind(0, "127.0.0.1", () => print({ port: socket.address().port }));

// It waits at its start until vfnav is there, so that every test flies the same way.
let started = false;
socket.once("message", () => (started = true));
setInterval(() => {
  if (!started) flownUntil = milliseconds();
  flyAndReport();
}, 40);

createInterface({ input: process.stdin })
  .on("line", (line) => {
    Object.assign(state, JSON.parse(line));
    flyAndReport();
    // The datagrams leave on the next turn of the event loop.
    process.nextTick(() => print({ name: "CHANGE", timeBootMs: milliseconds() % 2 ** 32, state }));
  })
  .on("close", () => process.exit());
