// What changed during a run: the lidar's scans, the obstacles that they revealed, the true hidden
// obstacles, each plan, and the times at which the vehicle was held.

/**
 * @typedef {object} DrawnScan
 * @property {number} time
 * @property {Pair} origin
 * @property {number} angle of the first beam
 * @property {number} step from each beam to the next
 * @property {number} reach m
 * @property {number[]} ranges in thousandths of `reach`; -1 where a beam tells nothing
 */
/** @typedef {{corners: Pair[], radius: number, velocity: Pair}} HiddenObstacle */
/** @typedef {[from: number, until: number, activity: string]} Hold */
/**
 * @typedef {object} LiveData
 * @property {DrawnScan[]} scans
 * @property {{side: number, cells: [column: number, row: number, from: number, until: number | null][]}} seen
 * @property {{number: number, time: number, until: number | null, points: Pair[]}[]} plans
 * @property {HiddenObstacle[]} hidden
 * @property {Hold[]} holds
 * @property {string[]} missing the files that could not be read
 */

const SCAN_COLOUR = "#e11d48";
const PLAN_COLOUR = "#7c3aed";
const HIDDEN_COLOUR = "#b08850";
const HOLD_COLOUR = "#64748b";

/**
 * As the `d` of a path, in metres.
 * @param {number[][]} points
 */
function lineThrough(points) {
  return points.length > 0
    ? `M${points.map(([x, y]) => `${x.toFixed(3)} ${y.toFixed(3)}`).join("L")}`
    : "";
}

/**
 * @param {HiddenObstacle} obstacle
 * @param {number} time
 */
function hiddenOutline({ corners, radius: r, velocity }, time) {
  const points = corners.map(([x, y]) => [x + time * velocity[0], y + time * velocity[1]]);
  const circle = `m${r} 0a${r} ${r} 0 0 0 ${-2 * r} 0a${r} ${r} 0 0 0 ${2 * r} 0`;
  return `${lineThrough(points)}${corners.length === 1 ? circle : ""}Z`;
}

/** Draws in metres, so that a zoom changes only the transform of its group. */
class LiveLayers {
  /**
   * @param {LiveData} live
   * @param {RunMap} map
   */
  constructor(live, map) {
    this.live = live;
    this.map = map;
    const line = (/** @type {string} */ id, /** @type {Attributes} */ look) =>
      svg("path", {
        id,
        "vector-effect": "non-scaling-stroke",
        "stroke-linejoin": "round",
        ...look,
      });
    const hidden = { stroke: HIDDEN_COLOUR, fill: HIDDEN_COLOUR, "fill-opacity": 0.35 };
    this.swept = svg("path", { id: "swept", fill: SCAN_COLOUR, "fill-opacity": 0.05 });
    this.trails = line("trails", { stroke: HIDDEN_COLOUR, "stroke-dasharray": "2 4" });
    this.hidden = line("hidden", hidden);
    this.seen = svg("path", { id: "seen", fill: INK, "fill-opacity": 0.75 });
    this.earlier = line("earlier-plans", { stroke: PLAN_COLOUR, "stroke-opacity": 0.3 });
    this.hits = line("scan", {
      stroke: SCAN_COLOUR,
      "stroke-width": 2.2,
      "stroke-linecap": "round",
    });
    this.plan = line("plan", { stroke: PLAN_COLOUR, "stroke-width": 8, "stroke-opacity": 0.35 });
    this.group = svg("g", {}, this.swept, this.trails, this.hidden, this.seen);
    this.group.append(this.earlier, this.plan, this.hits);
    map.obstacles.after(this.group);
    // A saved picture is of one instant, which makes no sense without the vehicle.
    for (const part of [map.body, map.vehicle]) part.classList.remove("live");
  }

  /** @param {number} time */
  show(time) {
    const scale = this.map.pixelsPerMetre();
    const transform = `translate(${this.map.pixel([0, 0])}) scale(${scale} ${-scale})`;
    fill(this.group, { transform });
    this.showHidden(time);
    this.showScan(time);
    this.showSeen(time);
    this.showPlans(time);
  }

  /** @param {number} time */
  showHidden(time) {
    const { hidden } = this.live;
    fill(this.hidden, { d: hidden.map((obstacle) => hiddenOutline(obstacle, time)).join("") });
    const trails = hidden
      .filter(({ velocity }) => Math.hypot(...velocity) > 0)
      .map(({ corners, velocity }) => {
        const middle = [0, 1].map(
          (axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length,
        );
        return `${lineThrough([middle])}l${time * velocity[0]} ${time * velocity[1]}`;
      });
    fill(this.trails, { d: trails.join("") });
  }

  /** @param {number} time */
  showScan(time) {
    const scan = this.live.scans.findLast((each) => each.time <= time);
    const beams = (scan ? scan.ranges : []).map((range, index) => {
      const { origin, angle, step, reach } = /** @type {DrawnScan} */ (scan);
      const [length, direction] = [(Math.max(range, 0) * reach) / 1000, angle + index * step];
      const end = [
        origin[0] + length * Math.cos(direction),
        origin[1] + length * Math.sin(direction),
      ];
      return { end, isHit: range >= 0 && range < 1000 };
    });
    const hits = beams.filter(({ isHit }) => isHit);
    fill(this.hits, { d: hits.map(({ end }) => `${lineThrough([end])}h0`).join("") });
    fill(this.swept, { d: lineThrough(scan ? [scan.origin, ...beams.map(({ end }) => end)] : []) });
  }

  /** @param {number} time */
  showSeen(time) {
    const { side, cells } = this.live.seen;
    const squares = cells
      .filter(([, , from, until]) => from <= time && time < (until ?? Infinity))
      .map(([column, row]) => `M${column} ${row}h1v1h-1z`);
    fill(this.seen, { d: squares.join(""), transform: `scale(${side})` });
  }

  /** @param {number} time */
  showPlans(time) {
    const begun = this.live.plans.filter((plan) => plan.time <= time);
    const present = begun.find((plan) => time < (plan.until ?? Infinity));
    const earlier = begun.filter((plan) => plan !== present).slice(-20);
    fill(this.plan, { d: lineThrough(present?.points ?? []) });
    fill(this.earlier, { d: earlier.map((plan) => lineThrough(plan.points)).join("") });
  }
}

/**
 * Shades each hold, and names it where there is room.
 * @param {Plot} plot against time
 * @param {Hold[]} holds
 */
function holdBands(plot, holds) {
  const { y, height } = plot.frame;
  return holds.flatMap(([from, until, activity]) => {
    const [x, width] = [plot.x(from), plot.x(until) - plot.x(from)];
    const name = {
      x: x + width / 2,
      y: y + height / 4,
      "text-anchor": "middle",
      fill: HOLD_COLOUR,
    };
    return [
      svg("rect", { class: "hold", x, y, width, height, fill: HOLD_COLOUR, opacity: BAND_OPACITY }),
      ...(width > 50 ? [svg("text", name, activity)] : []),
    ];
  });
}

/**
 * @param {Hold[]} holds
 * @param {Pair} span
 * @returns {Hold[]} cut to the span
 */
function holdsWithin(holds, [first, last]) {
  return holds
    .filter(([from, until]) => until > first && from < last)
    .map(([from, until, activity]) => [Math.max(from, first), Math.min(until, last), activity]);
}

/**
 * For the strip under the slider: a mark for each plan after the first and a band for each hold.
 * @param {LiveData} live
 * @param {Timeline} timeline
 */
function timeLineMarks({ plans, holds }, timeline) {
  const [first, last] = timeline.span;
  const share = (/** @type {number} */ seconds) => `${(100 * seconds) / timeline.width}%`;
  const bands = holdsWithin(holds, timeline.span).map(([from, until, activity]) =>
    svg(
      "rect",
      { x: share(from - first), width: share(until - from), y: 2, height: 6, fill: HOLD_COLOUR },
      svg("title", {}, `${activity} from ${from.toFixed(2)} to ${until.toFixed(2)} s`),
    ),
  );
  const marks = plans
    .slice(1)
    .filter(({ time }) => time >= first && time <= last)
    .map(({ number, time }) => {
      const mark = svg(
        "rect",
        {
          class: "replan",
          x: share(time - first),
          width: 3,
          height: 10,
          fill: PLAN_COLOUR,
          cursor: "pointer",
        },
        svg("title", {}, `plan ${number}, at ${time.toFixed(2)} s`),
      );
      mark.onclick = () => timeline.seek(time);
      return mark;
    });
  return [...bands, ...marks];
}

/** @param {Element} slider */
function stripUnder(slider) {
  // The slider's thumb stops half its width short of each end.
  const inset = "margin: 0 10px; width: calc(100% - 20px); overflow: visible";
  const column = html("div", { style: "flex: 1; display: flex; flex-direction: column" });
  slider.replaceWith(column);
  column.append(slider);
  return column.appendChild(svg("svg", { id: "time-line", height: 10, style: inset }));
}

/** @param {LiveData} live */
function liveCaption({ scans, hidden, plans, holds, missing }) {
  const sentences = [
    scans.length > 0 && "Red dots are the lidar's scan, and black cells are what it has revealed.",
    hidden.length > 0 && "Brown obstacles are the simulator's, which the vehicle is not told of.",
    plans.length > 0 && "The violet band is the present plan.",
    plans.length > 1 &&
      "Thin violet lines are earlier plans, and each new one has a mark below the slider.",
    holds.length > 0 && "Grey bands in time show when the vehicle waited or was paused.",
    ...missing.map((file) => `${file} could not be read, so it is not shown.`),
  ];
  return sentences.filter(Boolean).join(" ");
}

/**
 * Adds all of it to a page that is otherwise complete.
 * @param {LiveData} live
 * @param {RunMap} map
 * @param {{plot: Plot}[]} charts against time
 * @param {Timeline} timeline
 */
function drawLive(live, map, charts, timeline) {
  map.layers.push(new LiveLayers(live, map));
  map.show(map.time);
  document.querySelector("#map figcaption span")?.append(html("br"), liveCaption(live));
  const slider = document.querySelector(".playback input");
  const strip = slider && stripUnder(slider);
  const shades = charts.map(({ plot }) => plot.area.insertBefore(svg("g"), plot.area.firstChild));
  timeline.add({
    zoom: (span) => {
      const holds = holdsWithin(live.holds, span);
      charts.forEach(({ plot }, index) => shades[index].replaceChildren(...holdBands(plot, holds)));
      strip?.replaceChildren(...timeLineMarks(live, timeline));
    },
    show: () => {},
  });
}
