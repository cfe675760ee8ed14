// Puts a run's page together.

/**
 * @typedef {object} RunSummary
 * @property {string} outcome
 * @property {string} reason
 * @property {string[]} warnings
 * @property {boolean} estimated
 * @property {{name: string, symbol: string, unit: string, value: number}[]} metrics
 * @property {[waypoint: number, time: number, position: number, heading: number, approaches: number][]} arrivals
 * @property {number} arrivalCount
 * @property {number} ticks
 * @property {number} missedTicks
 * @property {number[]} latency p50, p99 and the maximum, in s
 */
/**
 * @typedef {MapData & {name: string, setup: string, scenario: string, summary: RunSummary | null,
 *   limits: RunLimits, series: Record<string, Pair[]>, live: LiveData | null}} RunData
 */

/** @param {RunData} data */
function runHeader({ name, setup, summary }) {
  const outcome = summary?.outcome ?? "incomplete";
  const badge = html(
    "span",
    { id: "outcome", class: outcome === "arrived" ? "badge good" : "badge" },
    outcome,
  );
  const reason = summary?.reason ?? "The run left no summary. This is its log, as far as it goes.";
  return html(
    "header",
    {},
    html("h1", {}, name, badge),
    html("p", { class: "muted" }, setup),
    html("p", {}, reason),
    ...(summary?.warnings ?? []).map((warning) => html("p", {}, `Warning: ${warning}`)),
  );
}

/** @param {RunSummary} summary */
function runTables(summary) {
  const metrics = summary.metrics.map(({ name, symbol, unit, value }) => [
    name.replaceAll("_", " "),
    symbolText(symbol),
    Number.isInteger(value) ? String(value) : formatNumber(value),
    unit,
  ]);
  const arrivals = summary.arrivals.map(([waypoint, time, position, heading, approaches]) => [
    approaches > 1 ? `${waypoint} (approach ${approaches})` : String(waypoint),
    time.toFixed(2),
    position.toFixed(4),
    heading.toFixed(3),
  ]);
  const notes = [
    summary.estimated ? "Errors are estimates, from the vehicle's own pose." : "",
    summary.arrivalCount > arrivals.length
      ? `summary.json has all ${summary.arrivalCount} arrivals.`
      : "",
    `${summary.ticks} ticks, ${summary.missedTicks} missed. Tick latency (median / p99 / worst):`,
    `${summary.latency.map((seconds) => formatNumber(seconds * 1e6, 3)).join(" / ")} µs.`,
  ];
  return [
    html("h2", {}, "Metrics"),
    table(["", "", "value", "unit"], metrics),
    html("h2", {}, "Arrivals"),
    arrivals.length > 0
      ? table(["waypoint", "time (s)", "error (m)", "error (°)"], arrivals)
      : "None.",
    html("p", { class: "muted" }, notes.join(" ")),
  ];
}

/**
 * @param {RunData} data
 * @param {number} duration
 * @param {{show: (time: number) => void}[]} views
 */
function playback({ track, corner }, duration, views) {
  const slider = html("input", {
    type: "range",
    min: 0,
    max: duration,
    step: "any",
    value: 0,
    "aria-label": "time",
  });
  const button = html("button", { type: "button" }, "Play");
  const paces = [1, 4, 16, 64].map((pace) => html("option", { value: pace }, `${pace}×`));
  const pace = html("select", { "aria-label": "playback speed" }, ...paces);
  pace.value = duration > 240 ? "16" : "4";
  const readout = html("output");

  const show = () => {
    const time = slider.valueAsNumber;
    views.forEach((view) => view.show(time));
    const [, x, y, heading, speed, waypoint, gear] = trackAt(track, time);
    const fixed = (/** @type {number} */ value) => (Math.round(100 * value) / 100).toFixed(2);
    readout.value =
      `t ${fixed(time)} s · x ${fixed(corner[0] + x)} m · y ${fixed(corner[1] + y)} m · ` +
      `heading ${fixed((heading * 180) / Math.PI)}° · ${fixed(speed)} m/s · waypoint ${waypoint}` +
      (gear === GEAR.forward ? "" : ` · ${GEAR_NAMES[gear]}`);
  };
  let frame = 0;
  const pause = () => {
    cancelAnimationFrame(frame);
    button.textContent = "Play";
  };
  const play = (/** @type {number} */ before) => {
    frame = requestAnimationFrame((now) => {
      slider.valueAsNumber += (Math.max(0, now - before) / 1000) * Number(pace.value);
      show();
      if (slider.valueAsNumber < duration) play(now);
      else pause();
    });
  };
  button.onclick = () => {
    if (button.textContent === "Pause") return pause();
    if (slider.valueAsNumber >= duration) slider.valueAsNumber = 0;
    button.textContent = "Pause";
    play(performance.now());
  };
  slider.oninput = show;
  show();
  return html("div", { class: "playback" }, button, slider, pace, readout);
}

/** @param {RunData} data */
function mapCaption({ field, referencePath, footprint, limits, closest, track }) {
  const uses = (/** @type {number} */ gear) => track.some((point) => point[6] === gear);
  const sentences = [
    field.layouts.some((lines) => lines.length > 0)
      ? "The path from the open dot, over the streamlines of the leg being played."
      : "The path from the open dot.",
    referencePath && "The grey band is the reference path.",
    uses(GEAR.reverse) && "Pink marks reverse.",
    uses(GEAR.turnInPlace) && "A yellow arrow marks a turn in place.",
    (footprint.length > 0 || limits.clearance > 0) && "The outlines are the body.",
    closest && "The dashed one is where it came nearest to an obstacle.",
    "Double-click to zoom in, drag to move, Shift and double-click to reset.",
  ];
  return sentences.filter(Boolean).join(" ");
}

/** @param {RunData} data */
function drawRun(data) {
  document.title = `${data.name} · vfnav`;
  const duration = data.track.at(-1)?.[0] ?? 0;
  const map = new RunMap(data);
  const charts = chartsOf(data.limits, data.footprint.length > 0)
    .filter((chart) => !chart.optional || Object.keys(chart.lines)[0] in data.series)
    .map((chart) => timeChart(chart, data.series, duration, map.stretches));
  const scene = html("div", {}, figure("map", map.plot.picture, mapCaption(data)));
  if (data.track.length > 0) scene.append(playback(data, duration, [map, ...charts]));
  const figures = charts.map((chart) => chart.element);
  if (data.field.phases.some((points) => points.length > 0)) figures.push(phasePlane(data.field));

  document.body.append(
    runHeader(data),
    html(
      "div",
      { class: "lead" },
      scene,
      html("div", {}, ...(data.summary ? runTables(data.summary) : [])),
    ),
    html("div", { class: "columns" }, ...figures),
    html(
      "details",
      {},
      html("summary", {}, "The scenario, as resolved"),
      html("pre", {}, data.scenario),
    ),
  );
  if (data.live) drawLive(data.live, map, charts, duration);
}

drawRun(pageData());
