// The view from above: streamlines, the driven path coloured by speed, the reference path, the
// goals and the vehicle. Positions in the data are metres from `corner`.

/** @typedef {[time: number, x: number, y: number, heading: number, speed: number, waypoint: number, gear: number]} TrackPoint */
/**
 * @typedef {object} FieldPictures
 * @property {number} step metres per unit of `layouts`
 * @property {number[][][]} layouts streamlines, each as x, y and then moves
 * @property {[number, number | null][]} spells from when each layout holds
 * @property {number[]} [times] of each layout, if the field depends on time
 * @property {string} levelName
 * @property {Phase[]} phases
 */
/**
 * @typedef {object} MapData
 * @property {Pair} corner
 * @property {Pair} size
 * @property {number[][]} goals x, y, heading, the radius that counts, and 1 for a place
 * @property {Record<number, string>} waypointNames of those that have one
 * @property {Pair[] | null} referencePath
 * @property {TrackPoint[]} track
 * @property {FieldPictures} field
 * @property {Obstacles | null} obstacles
 * @property {Pair[]} footprint empty for a disc
 * @property {number[] | null} closest the pose at which the vehicle came nearest to an obstacle
 * @property {{maxSpeed: number, position: number, clearance: number}} limits
 */
/**
 * @typedef {object} MapLayer something more on the map
 * @property {() => void} [draw] called when the view or the zoomed stretch of time changes
 * @property {(time: number) => void} show
 */

const SPEED_SHADES = 48;
const VEHICLE_LOOK = { class: "live", d: "M13 0L-7 7L-3 0L-7-7Z", stroke: "#fff" };
const STRETCH_LOOK = { class: "live stretch", "stroke-width": 11, "stroke-linecap": "round" };
const MAP_HELP = "Double-click to zoom in, drag to move, Shift and double-click to reset.";

/**
 * The cubic that leaves one track point and meets the next along their headings, so that a
 * thinned-out log still draws smooth turns.
 * @param {TrackPoint} from
 * @param {TrackPoint} to
 * @returns {Pair[]} its four control points
 */
function curveBetween([, x0, y0, heading0], [, x1, y1, heading1]) {
  const ahead = (x1 - x0) * Math.cos(heading0) + (y1 - y0) * Math.sin(heading0);
  const reach = ((ahead < 0 ? -1 : 1) * Math.hypot(x1 - x0, y1 - y0)) / 3;
  return [
    [x0, y0],
    [x0 + reach * Math.cos(heading0), y0 + reach * Math.sin(heading0)],
    [x1 - reach * Math.cos(heading1), y1 - reach * Math.sin(heading1)],
    [x1, y1],
  ];
}

/**
 * @param {TrackPoint[]} track
 * @param {number} time
 * @returns {TrackPoint}
 */
function trackAt(track, time) {
  const index = indexAfter(track, time);
  if (index === 0 || index === track.length) return track[Math.max(index - 1, 0)];
  const [from, to] = [track[index - 1], track[index]];
  const s = (time - from[0]) / (to[0] - from[0]);
  const weights = [(1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s * s * (1 - s), s ** 3];
  const curve = curveBetween(from, to);
  const [x, y] = [0, 1].map((axis) =>
    curve.reduce((sum, point, k) => sum + weights[k] * point[axis], 0),
  );
  const turn = turnBetween(from[3], to[3]);
  return [time, x, y, from[3] + s * turn, from[4] + s * (to[4] - from[4]), from[5], from[6]];
}

class RunMap {
  /**
   * @param {MapData} data
   * @param {boolean} withColourBar
   */
  constructor(data, withColourBar = true) {
    this.data = data;
    this.view = { x: 0, y: 0, zoom: 1 };
    this.time = 0;
    /** @type {Pair | null} the times that the charts are zoomed to */
    this.span = null;
    /** @type {MapLayer[]} */
    this.layers = [];
    this.topSpeed = Math.max(
      data.limits.maxSpeed,
      ...data.track.map((point) => Math.abs(point[4])),
    );
    this.stretches = stretchesOf(data.track);
    const left = 56 + Math.max(0, Math.log10(Math.abs(data.corner[1]) + data.size[1]) - 2) * 9;
    const height = (660 * data.size[1]) / data.size[0] + 52;
    this.plot = new Plot({
      width: left + 660 + 76,
      height,
      left,
      right: 76,
      top: 12,
      ...this.axes(),
    });
    this.streamlines = svg("g", { id: "streamlines" });
    this.fieldTime = svg("text", { id: "field-time", fill: INK, stroke: "none" });
    this.obstacles = svg("g", { id: "obstacles" });
    this.outlines = svg("g", { id: "outlines" });
    this.gears = svg("g", { id: "gears" });
    this.body = svg("path", { id: "body", class: "live", fill: COLOURS[1], "fill-opacity": 0.2 });
    this.path = svg("g", { id: "path", "stroke-width": 2.6, "stroke-linecap": "round" });
    this.reference = svg("path", {
      id: "reference-path",
      stroke: INK,
      "stroke-opacity": 0.22,
      "stroke-width": 7,
      "stroke-linejoin": "round",
    });
    this.goals = svg("g", { id: "goals" });
    this.vehicle = svg("path", { id: "vehicle", ...VEHICLE_LOOK, fill: COLOURS[1] });
    this.stretch = svg("path", { ...STRETCH_LOOK, stroke: COLOURS[1], "stroke-opacity": 0.4 });
    this.plot.area.append(this.streamlines, this.obstacles, this.reference, this.outlines);
    this.plot.area.append(this.gears, this.stretch, this.path, this.goals, this.fieldTime);
    if (data.track.length > 0) this.plot.area.append(this.body, this.vehicle);
    /** @type {number | null | undefined} */
    this.shownLayout = undefined;
    if (withColourBar) this.drawColourBar();
    this.listenForZoom();
    this.draw();
  }

  /** @returns {{x: Axis, y: Axis}} */
  axes() {
    const { corner, size } = this.data;
    const [x, y] = [corner[0] + this.view.x, corner[1] + this.view.y];
    return {
      x: { label: "x, east (m)", range: [x, x + size[0] / this.view.zoom] },
      y: { label: "y, north (m)", range: [y, y + size[1] / this.view.zoom] },
    };
  }

  /** @param {number[]} point */
  pixel([x, y]) {
    return `${this.plot.x(this.data.corner[0] + x)} ${this.plot.y(this.data.corner[1] + y)}`;
  }

  pixelsPerMetre() {
    return (this.plot.frame.width * this.view.zoom) / this.data.size[0];
  }

  /** @param {number[]} pose x, y and heading */
  placement(pose) {
    return `translate(${this.pixel(pose)}) rotate(${((-pose[2] * 180) / Math.PI).toFixed(1)})`;
  }

  /**
   * The body's outline, as the `d` of a path.
   * @param {number[]} pose x, y and heading
   * @param {MapData} run
   */
  outline(pose, { footprint, limits } = this.data) {
    if (footprint.length > 0) return `${this.polyline(placedCorners(footprint, pose))}Z`;
    const r = limits.clearance * this.pixelsPerMetre();
    return `M${this.pixel(pose)}m${r} 0a${r} ${r} 0 0 0 ${-2 * r} 0a${r} ${r} 0 0 0 ${2 * r} 0`;
  }

  /** @param {number[][]} points */
  polyline(points) {
    return `M${points.map((point) => this.pixel(point)).join("L")}`;
  }

  /**
   * The `d` of a path through `track`.
   * @param {TrackPoint[]} track
   */
  curve(track) {
    const pieces = track.slice(1).map((to, index) => {
      const [from, ...rest] = curveBetween(track[index], to).map((point) => this.pixel(point));
      return `${index === 0 ? `M${from}` : ""}C${rest.join(" ")}`;
    });
    return pieces.join("");
  }

  /**
   * Likewise for the part that the charts are zoomed to. It is empty if they show all.
   * @param {TrackPoint[]} track
   */
  zoomedCurve(track) {
    if (!this.span || track.length === 0) return "";
    const [from, to] = this.span;
    const between = track.slice(indexAfter(track, from), indexAfter(track, to));
    return this.curve([trackAt(track, from), ...between, trackAt(track, to)]);
  }

  /**
   * @param {Pair} span
   * @param {boolean} zoomed
   */
  zoom(span, zoomed) {
    this.span = zoomed ? span : null;
    this.drawStretchAndLayers();
  }

  drawStretchAndLayers() {
    fill(this.stretch, { d: this.zoomedCurve(this.data.track) });
    this.layers.forEach((layer) => layer.draw?.());
  }

  draw() {
    const { x, y } = this.axes();
    this.plot.setAxes(x, y);
    this.drawObstacles([x.range[0], y.range[0]]);
    this.drawReferencePath();
    this.drawOutlines();
    this.drawGears();
    this.drawPath();
    this.goals.replaceChildren(...this.goalMarks(this.data, INK));
    this.drawStretchAndLayers();
    this.shownLayout = undefined;
    this.show(this.time);
  }

  /** @param {number} time */
  show(time) {
    this.time = time;
    const { spells } = this.data.field;
    const layout = (spells.findLast(([from]) => from <= time) ?? spells[0])?.[1] ?? null;
    if (layout !== this.shownLayout) this.drawStreamlines(layout);
    this.shownLayout = layout;
    this.layers.forEach((layer) => layer.show(time));
    if (this.data.track.length === 0) return;
    const pose = trackAt(this.data.track, time).slice(1);
    fill(this.vehicle, { transform: this.placement(pose) });
    fill(this.body, { d: this.outline(pose) });
  }

  /** @param {Pair} corner of the view */
  drawObstacles(corner) {
    const { obstacles } = this.data;
    const scale = this.pixelsPerMetre();
    this.obstacles.replaceChildren(...obstacleLayers(obstacles, this.plot, corner, scale));
  }

  /** @param {number | null} layout */
  drawStreamlines(layout) {
    const { layouts, step, times } = this.data.field;
    this.streamlines.replaceChildren();
    const place = { x: this.plot.frame.x + 8, y: this.plot.frame.y + 18 };
    const label = times && layout !== null ? `field at t = ${formatNumber(times[layout])} s` : "";
    fill(this.fieldTime, place).textContent = label;
    for (const moves of layout === null ? [] : layouts[layout]) {
      const points = [[moves[0] * step, moves[1] * step]];
      for (let index = 2; index < moves.length; index += 2) {
        const [x, y] = points[points.length - 1];
        points.push([x + moves[index] * step, y + moves[index + 1] * step]);
      }
      const middle = Math.floor(points.length / 2);
      const heading = Math.atan2(moves[2 * middle + 1], moves[2 * middle]);
      this.streamlines.append(
        svg("path", {
          d: this.polyline(points),
          stroke: "#b9c3cf",
          "stroke-width": 0.8,
        }),
        svg("path", {
          d: "M3 0L-4 2.6V-2.6Z",
          fill: "#9aa6b5",
          transform: this.placement([...points[middle], heading]),
        }),
      );
    }
  }

  drawReferencePath() {
    const points = this.data.referencePath;
    if (points) fill(this.reference, { d: this.polyline(points) });
  }

  /** Bold at the start, at the end and where the gear changes, and faint in between. */
  drawOutlines() {
    const { footprint, limits, track, closest } = this.data;
    if (footprint.length === 0 && limits.clearance === 0) return;
    const radius = Math.max(0, ...footprint.map((corner) => Math.hypot(...corner)));
    const outline = (/** @type {TrackPoint} */ point, /** @type {Attributes} */ look) =>
      svg("path", { d: this.outline(point.slice(1)), stroke: GEAR_COLOURS[point[6]], ...look });
    const between = radius > 0 ? placesBetweenStops(this.stretches, radius) : [];
    const stops = this.stretches.slice(0, 200).map(({ points }) => points[0]);
    const shaded = { fill: INK, "fill-opacity": 0.08, stroke: INK };
    this.outlines.replaceChildren(
      ...between.map((point) => outline(point, { "stroke-width": 0.7, opacity: 0.45 })),
      ...stops.map((point) => outline(point, { class: "stop", "stroke-width": 1.2 })),
      ...track.slice(-1).map((point) => outline(point, { class: "stop", ...shaded })),
    );
    if (!closest) return;
    const dashed = { stroke: INK, "stroke-width": 1.2, "stroke-dasharray": "4 4" };
    this.outlines.append(svg("path", { id: "closest", d: this.outline(closest), ...dashed }));
  }

  /** A band under the path in reverse, and an arrow around each turn in place. */
  drawGears() {
    const marks = this.stretches.map((stretch) => {
      const poses = stretch.points.map((point) => point.slice(1));
      if (stretch.gear === GEAR.turnInPlace) return [turnMarker(stretch, this.placement(poses[0]))];
      if (stretch.gear === GEAR.forward) return [];
      const band = { stroke: GEAR_COLOURS[GEAR.reverse], "stroke-width": 9, "stroke-opacity": 0.5 };
      return [svg("path", { class: "reverse", d: this.polyline(poses), ...band })];
    });
    this.gears.replaceChildren(...marks.flat());
  }

  /** One element a shade, which keeps a long path quick to draw. */
  drawPath() {
    const { track } = this.data;
    const shades = Array.from({ length: SPEED_SHADES + 1 }, () => "");
    for (let index = 1; index < track.length; index++) {
      const shade = Math.round((SPEED_SHADES * Math.abs(track[index][4])) / this.topSpeed);
      shades[Math.min(shade, SPEED_SHADES)] += this.curve([track[index - 1], track[index]]);
    }
    this.path.replaceChildren(
      ...shades.flatMap((d, shade) =>
        d ? [svg("path", { d, stroke: heatColour(shade / SPEED_SHADES) })] : [],
      ),
    );
  }

  /**
   * The start, and the goals with their names.
   * @param {MapData} run
   * @param {string} ink
   */
  goalMarks(run, ink) {
    const { goals, track, waypointNames } = run;
    const halo = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke", fill: INK };
    const marker = (
      /** @type {number[]} */ pose,
      /** @type {string} */ colour,
      /** @type {number} */ radius,
      isPlace = false,
    ) =>
      svg(
        "g",
        { transform: this.placement(pose), stroke: ink, "stroke-width": 1.4 },
        svg("circle", { r: radius, "stroke-dasharray": "3 3", "stroke-width": 0.8 }),
        ...(isPlace ? [] : [svg("path", { d: "M0 0H20M14-4L21 0L14 4" })]),
        svg("circle", { r: 4, fill: colour }),
      );
    const marks = goals.flatMap((goal, index) => {
      const mark = marker(goal, ink, goal[3] * this.pixelsPerMetre(), goal[4] === 1);
      fill(mark, { class: "goal" });
      if (goals.length > 50 || (goals.length === 1 && !(index in waypointNames))) return [mark];
      const name = shortened(waypointName(run, index), 24);
      const beside = {
        x: (12 + (LETTER_WIDTH * name.length) / 2) * Math.sin(goal[2]),
        y: 15 * Math.cos(goal[2]) + 5,
        "text-anchor": "middle",
        transform: `translate(${this.pixel(goal)})`,
      };
      return [mark, svg("text", { ...halo, ...beside }, name)];
    });
    return [...track.slice(0, 1).map((start) => marker(start.slice(1), "#fff", 0)), ...marks];
  }

  drawColourBar() {
    const { x, y, width, height } = this.plot.frame;
    const left = x + width + 14;
    /** @type {Axis} */
    const axis = { label: "speed (m/s)", range: [0, this.topSpeed] };
    const scale = scaleOf(axis, y + height, y);
    const stops = [0, 0.25, 0.5, 0.75, 1].map((offset) =>
      svg("stop", { offset, "stop-color": heatColour(offset) }),
    );
    this.plot.picture.append(
      svg("linearGradient", { id: "heat", x1: 0, y1: 1, x2: 0, y2: 0 }, ...stops),
      svg("rect", { x: left, y, width: 11, height, fill: "url(#heat)" }),
      ...ticksOf(axis, 5).map((tick) =>
        svg("text", { x: left + 16, y: scale(tick) + 4 }, tickText(tick)),
      ),
      svg(
        "text",
        {
          "text-anchor": "middle",
          transform: `translate(${left + 56} ${y + height / 2}) rotate(-90)`,
        },
        axis.label,
      ),
    );
  }

  listenForZoom() {
    const { picture, frame } = this.plot;
    picture.ondblclick = (event) => {
      const pixel = this.plot.pixelOf(event);
      const factor = event.shiftKey ? 1 / this.view.zoom : Math.min(3, 250 / this.view.zoom);
      const shift = (1 - 1 / factor) / this.pixelsPerMetre();
      this.view.zoom *= factor;
      this.view.x = event.shiftKey ? 0 : this.view.x + shift * (pixel.x - frame.x);
      this.view.y = event.shiftKey ? 0 : this.view.y + shift * (frame.y + frame.height - pixel.y);
      this.draw();
    };
    picture.onmousedown = (event) => event.preventDefault();
    picture.onmousemove = (event) => {
      if (event.buttons !== 1 || this.view.zoom === 1) return;
      const metres = 1 / (this.pixelsPerMetre() * (picture.getScreenCTM()?.a ?? 1));
      this.view.x -= event.movementX * metres;
      this.view.y += event.movementY * metres;
      this.draw();
    };
  }
}
