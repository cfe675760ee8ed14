// The vehicle's body along a run's path, and the stretches that it drove in each gear.

/** @typedef {{gear: number, points: TrackPoint[]}} Stretch */

/** As the SDK numbers them. */
const GEAR = { forward: 0, reverse: 1, turnInPlace: 2 };
const GEAR_NAMES = ["forward", "reverse", "turn in place"];
const GEAR_COLOURS = [COLOURS[0], COLOURS[3], COLOURS[4]];

/**
 * Each stretch ends on the point that begins the next.
 * @param {TrackPoint[]} track
 * @returns {Stretch[]}
 */
function stretchesOf(track) {
  /** @type {Stretch[]} */
  const stretches = [];
  for (const point of track) {
    const present = stretches.at(-1);
    present?.points.push(point);
    if (present?.gear !== point[6]) stretches.push({ gear: point[6], points: [point] });
  }
  return stretches;
}

/**
 * From one heading to the other by the shorter way, in rad.
 * @param {number} from
 * @param {number} to
 */
function turnBetween(from, to) {
  return Math.atan2(Math.sin(to - from), Math.cos(to - from));
}

/**
 * Evenly spaced places within each stretch, without its ends.
 * @param {Stretch[]} stretches
 * @param {number} radius m from the pose to the body's farthest corner
 * @returns {TrackPoint[]}
 */
function placesBetweenStops(stretches, radius) {
  const most = 40;
  const travels = stretches.map(({ points }) => {
    let travel = 0;
    return points.map(([, x, y, heading], index) => {
      const [, x0, y0, heading0] = points[Math.max(index - 1, 0)];
      travel += Math.hypot(x - x0, y - y0) + radius * Math.abs(turnBetween(heading0, heading));
      return travel;
    });
  });
  const totals = travels.map((travel) => travel[travel.length - 1]);
  const spacing = Math.max(0.8 * radius, totals.reduce((a, b) => a + b, 0) / most);
  return stretches.flatMap(({ points }, index) => {
    const parts = Math.round(totals[index] / spacing);
    return Array.from({ length: Math.max(parts - 1, 0) }, (_, part) => {
      const wanted = (totals[index] * (part + 1)) / parts;
      return points[travels[index].findIndex((travel) => travel >= wanted)];
    });
  });
}

/**
 * An arrow around the place of a turn in place, from its first heading to its last.
 * @param {Stretch} stretch
 * @param {string} transform to the pose at which it begins
 */
function turnMarker({ points }, transform) {
  const radius = 15;
  const whole = points
    .slice(1)
    .reduce((sum, point, index) => sum + turnBetween(points[index][3], point[3]), 0);
  const turn = Math.sign(whole) * Math.min(Math.abs(whole), 6);
  const end = `${radius * Math.cos(turn)} ${-radius * Math.sin(turn)}`;
  const flags = `${Number(Math.abs(turn) > Math.PI)} ${Number(turn < 0)}`;
  const colour = GEAR_COLOURS[GEAR.turnInPlace];
  const tip = `translate(${end}) rotate(${(-turn * 180) / Math.PI - 90 * Math.sign(turn)})`;
  return svg(
    "g",
    { class: "turn-in-place", transform },
    svg("path", {
      d: `M${radius} 0A${radius} ${radius} 0 ${flags} ${end}`,
      stroke: colour,
      "stroke-width": 2.4,
    }),
    svg("path", { d: "M3 0L-5 4.5V-4.5Z", fill: colour, transform: tip }),
  );
}
