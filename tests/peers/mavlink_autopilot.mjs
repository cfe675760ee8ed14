// A fixed-wing autopilot whose every byte is written and read by node-mavlink, on loopback UDP. Its
// habits follow ArduPlane's source; the comments name the function that each comes from.
//
//   node mavlink_autopilot.mjs '{"call": PORT, "framing": "v1" | "signed", "parameters": {...}}'
//
// It prints a JSON line for its port, for each message that it receives, and for each line of its
// input, which changes its state: {"customMode": 5}. Two keys of such a line are events instead.
// {"streamRate": 4} is a ground station setting the rate of every stream, and {"outage": 300}
// closes the port for that many milliseconds. It ends with its input.
import { createSocket } from "node:dgram";
import process from "node:process";
import { createInterface } from "node:readline";
import { setInterval, setTimeout } from "node:timers";
import mavlink from "node-mavlink";

const { minimal, standard, common, MavLinkProtocolV1, MavLinkProtocolV2 } = mavlink;
const KINDS = { ...minimal.REGISTRY, ...standard.REGISTRY, ...common.REGISTRY };
const [GUIDED, GRAVITY, METRES_NORTH, METRES_EAST] = [15, 9.80665, 111131.8, 78846.8]; // at 45°
const [ACCEPTED, DENIED, UNSUPPORTED, FAILED] = [0, 2, 3, 4];
const DEGREE = Math.PI / 180;

const state = {
  customMode: GUIDED,
  autopilot: 3,
  type: 1,
  baseMode: 129,
  systemStatus: 4,
  fixType: 3,
  mute: [], // names of the messages that it does not send
  refuse: [], // numbers of the commands that this build lacks
  lose: [], // commands and parameter names; each entry loses one request on the way here
  parameters: { ROLL_LIMIT_DEG: 45, AIRSPEED_MIN: 12, AIRSPEED_MAX: 25 },
  fence: null, // FENCE_STATUS's fields while the fence is enabled
  destination: { north: 0, east: 0 }, // what GUIDED circles without a bank command
  homeElevation: 400,
  north: 0,
  east: 0,
  yaw: Math.PI / 2,
  roll: 0,
  airspeed: 17,
  knowsAirspeed: true,
  altitude: 100,
  windNorth: 0,
  ...JSON.parse(process.argv[2]),
};

const milliseconds = () => Number(process.hrtime.bigint() / 1000000n);
const print = (line) => process.stdout.write(JSON.stringify(line) + "\n");
const latitude = (north) => Math.round((45 + north / METRES_NORTH) * 1e7);
const longitude = (east) => Math.round((-10 + east / METRES_EAST) * 1e7);
let socket = null;
let port = state.call;
let sequence = 0;

function send(name, fields) {
  if (!socket || !port || !fields || state.mute.includes(name)) return;
  const Kind = Object.values(KINDS).find((kind) => kind.MSG_NAME === name);
  const signed = state.framing === "signed";
  const protocol =
    state.framing === "v1" ? new MavLinkProtocolV1(1, 1) : new MavLinkProtocolV2(1, 1, +signed);
  const bytes = protocol.serialize(Object.assign(new Kind(), fields), sequence++ % 256);
  const key = mavlink.MavLinkPacketSignature.key("test");
  socket.send(signed ? protocol.sign(bytes, 0, key) : bytes, port, "127.0.0.1");
}

const velocity = () => ({
  north: state.airspeed * Math.cos(state.yaw) + state.windNorth,
  east: state.airspeed * Math.sin(state.yaw),
});

const REPORTS = {
  HEARTBEAT: () => {
    const { customMode, autopilot, type, baseMode, systemStatus } = state;
    return { customMode, autopilot, type, baseMode, systemStatus };
  },
  SYSTEM_TIME: () => ({ timeBootMs: 0xfdfdfdfd }), // of a kind that vfnav does not know
  FENCE_STATUS: () => state.fence, // send_fence_status: nothing while the fence is disabled
  POSITION_TARGET_GLOBAL_INT: () => ({
    latInt: latitude(state.destination.north),
    lonInt: longitude(state.destination.east),
    alt: state.altitude + state.homeElevation,
    typeMask: 0xfff8,
  }),
  GPS_RAW_INT: () => ({ fixType: state.fixType, satellitesVisible: 12, hAcc: 800 }),
  ATTITUDE: () => ({ roll: state.roll }),
  VFR_HUD: () => ({ airspeed: state.knowsAirspeed ? state.airspeed : 0 }), // vfr_hud_airspeed
  GLOBAL_POSITION_INT: () => ({
    timeBootMs: milliseconds() % 2 ** 32,
    lat: latitude(state.north),
    lon: longitude(state.east),
    alt: Math.round((state.altitude + state.homeElevation) * 1000),
    relativeAlt: Math.round(state.altitude * 1000),
    vx: Math.round(velocity().north * 100),
    vy: Math.round(velocity().east * 100),
    hdg: ((Math.round((state.yaw * 18000) / Math.PI) % 36000) + 36000) % 36000,
  }),
};

const streams = {};

// set_ap_message_interval: at a new rate, the first message comes a whole interval later.
function schedule(name, interval) {
  if (streams[name]?.interval === interval) return;
  streams[name] = { interval, due: milliseconds() + interval };
}

// handle_request_data_stream: it replaces what others have asked for. The heartbeat is in no stream.
function setStreamRate(rate) {
  for (const name of Object.keys(REPORTS)) if (name !== "HEARTBEAT") schedule(name, 1000 / rate);
}

// set_message_interval: whole milliseconds, and at most 80% of the main loop's 50 Hz.
function setMessageInterval(id, microseconds) {
  const interval = Math.floor(microseconds / 1000);
  if (interval * 800 < 1e6 / 50) return DENIED;
  schedule(KINDS[id].MSG_NAME, interval);
  return ACCEPTED;
}

// update_load_factor
function rollLimit() {
  const { parameters } = state;
  const limit = (parameters.ROLL_LIMIT_DEG ?? parameters.LIM_ROLL_CD / 100) * DEGREE;
  if (parameters.STALL_PREVENTION === 0) return limit;
  const stall = parameters.AIRSPEED_STALL || (parameters.AIRSPEED_MIN ?? parameters.ARSPD_FBW_MIN);
  const load = Math.max(1, (state.airspeed / stall) ** 2);
  return Math.min(limit, Math.max(25 * DEGREE, Math.acos(1 / load)));
}

function obeyCommand(message) {
  const { command } = message;
  if (state.refuse.includes(command)) return UNSUPPORTED;
  if (command === 511) return setMessageInterval(message._param1, message._param2);
  if (command === 176) state.customMode = message._param2;
  else if (state.customMode !== GUIDED) return FAILED;
  if (command === 178) state.airspeed = message._param2;
  if (command === 43001) state.altitude = message._param7;
  if (command === 192) {
    const north = (message._param5 / 1e7 - 45) * METRES_NORTH;
    state.destination = { north, east: (message._param6 / 1e7 + 10) * METRES_EAST };
  }
  return ACCEPTED;
}

// handle_set_attitude_target: in GUIDED a bank is obeyed, whatever the fence says.
function obey(name, message) {
  if (name === "SET_ATTITUDE_TARGET" && state.customMode === GUIDED) {
    const roll = 2 * Math.atan2(message.q[1], message.q[0]);
    state.roll = Math.max(-rollLimit(), Math.min(roll, rollLimit()));
  } else if (name === "PARAM_REQUEST_READ" && message.paramId in state.parameters) {
    const { paramId } = message;
    send("PARAM_VALUE", { paramId, paramValue: state.parameters[paramId], paramType: 9 });
  } else if (name.startsWith("COMMAND_")) {
    const result = obeyCommand(message);
    send("COMMAND_ACK", {
      command: message.command,
      result,
      targetSystem: 1,
      targetComponent: 191,
    });
  }
}

// It waits at its start until vfnav asks for telemetry, so that every test flies the same way.
let started = false;
let flownUntil = milliseconds();

function fly() {
  const now = milliseconds();
  const step = started ? (now - flownUntil) / 1000 : 0;
  flownUntil = now;
  state.yaw += ((GRAVITY * Math.tan(state.roll)) / state.airspeed) * step;
  state.north += velocity().north * step;
  state.east += velocity().east * step;
}

const splitter = new mavlink.MavLinkPacketSplitter(
  {},
  { onCrcError: () => print({ name: "BAD" }) },
);
splitter.pipe(new mavlink.MavLinkPacketParser()).on("data", ({ header, protocol, payload }) => {
  const Kind = KINDS[header.msgid];
  const message = protocol.data(payload, Kind);
  const lost = state.lose.indexOf(message.command ?? message.paramId);
  if (lost >= 0) return state.lose.splice(lost, 1);
  print({ name: Kind.MSG_NAME, sender: [header.sysid, header.compid], ...message });
  started ||= message.command === 511;
  obey(Kind.MSG_NAME, message);
});

function listen(ownPort, then) {
  const opening = createSocket("udp4").on("message", (bytes, sender) => {
    if (!port) streams.HEARTBEAT.due = 0; // the tests need not wait a second for it
    port = sender.port;
    splitter.write(bytes);
  });
  opening.bind(ownPort, "127.0.0.1", () => {
    socket = opening;
    then();
  });
}

function change({ streamRate, outage, ...changes }) {
  const answer = () => print({ name: "CHANGE", timeBootMs: milliseconds() % 2 ** 32, state });
  Object.assign(state, changes);
  if (outage) {
    const ownPort = socket.address().port;
    socket.close();
    socket = null;
    return setTimeout(() => listen(ownPort, answer), outage);
  }
  if (streamRate) setStreamRate(streamRate);
  fly();
  for (const [name, report] of Object.entries(REPORTS)) send(name, report());
  process.nextTick(answer); // the datagrams leave on the next turn of the event loop
}

schedule("HEARTBEAT", 1000);
setStreamRate(1);
listen(0, () => print({ port: socket.address().port }));
setInterval(() => {
  fly();
  for (const [name, stream] of Object.entries(streams)) {
    if (flownUntil < stream.due) continue;
    stream.due = Math.max(stream.due + stream.interval, flownUntil);
    send(name, REPORTS[name]());
  }
}, 10);

createInterface({ input: process.stdin })
  .on("line", (line) => change(JSON.parse(line)))
  .on("close", () => process.exit());
