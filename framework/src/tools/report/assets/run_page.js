// Puts a run's page together.

/** @param {RunData} data */
function runHeader(data) {
  const { name, setup, summary } = data;
  const badge = fill(outcomeBadge(data), { id: "outcome" });
  const reason = summary?.reason ?? "The run left no summary. This is its log, as far as it goes.";
  return html(
    "header",
    {},
    html("h1", {}, name, badge),
    html("p", { class: "muted" }, setup),
    html("p", {}, reason),
    ...(summary?.warnings ?? []).map((warning) => html("p", {}, `Warning: ${warning}`)),
    ...changeNotice("Since this run:", data.changes, AFTER_A_CHANGE),
  );
}

/**
 * @param {RunData} data
 * @param {RunSummary} summary
 */
function runTables(data, summary) {
  const metrics = metricsOf(data).map(({ name, symbol, unit, value }) => [
    name.replaceAll("_", " "),
    symbolText(symbol),
    metricText(value),
    unit,
  ]);
  const arrivals = summary.arrivals.map(([waypoint, time, position, heading, approaches]) => [
    waypointName(data, waypoint) + (approaches > 1 ? ` (approach ${approaches})` : ""),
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
    ...(data.goals.length > 0 || arrivals.length > 0
      ? [
          html("h2", {}, "Arrivals"),
          arrivals.length > 0
            ? table(["waypoint", "time (s)", "error (m)", "error (°)"], arrivals)
            : "None.",
        ]
      : []),
    html("p", { class: "muted" }, notes.join(" ")),
  ];
}

/**
 * @param {RunData} data
 * @param {number} time
 */
function stateText(data, time) {
  const [, x, y, heading, speed, waypoint, gear] = trackAt(data.track, time);
  const fixed = (/** @type {number} */ value) => (Math.round(100 * value) / 100).toFixed(2);
  return [
    `t ${fixed(time)} s`,
    `x ${fixed(data.corner[0] + x)} m`,
    `y ${fixed(data.corner[1] + y)} m`,
    `heading ${fixed((heading * 180) / Math.PI)}°`,
    `${fixed(speed)} m/s`,
    ...(data.goals.length > 0 ? [waypointTitle(data, waypoint)] : []),
    ...(gear === GEAR.forward ? [] : [GEAR_NAMES[gear]]),
  ].join(" · ");
}

/** @param {RunData} data */
function fieldFigures(data) {
  if (!(LEVEL_SERIES in data.series)) return [];
  const section = { ...lookOf(0), label: data.name, rows: data.crossSection };
  return [
    phasePlane(data.field.levelName, phasesByWaypoint(data)),
    ...crossSectionFigures(data.field.levelName, [section]),
  ];
}

/** @param {RunData} data */
function mapCaption({ field, referencePath, footprint, limits, closest, track }) {
  const uses = (/** @type {number} */ gear) => track.some((point) => point[6] === gear);
  const sentences = [
    field.layouts.some((lines) => lines.length > 0)
      ? "The path from the open dot, over the streamlines of the leg being played."
      : "The path from the open dot.",
    field.times && "The field changes with time, and is drawn at the time that is stated.",
    referencePath && "The grey band is the reference path.",
    uses(GEAR.reverse) && "Pink marks reverse.",
    uses(GEAR.turnInPlace) && "A yellow arrow marks a turn in place.",
    (footprint.length > 0 || limits.clearance > 0) && "The outlines are the body.",
    closest && "The dashed one is where it came nearest to an obstacle.",
    MAP_HELP,
  ];
  return sentences.filter(Boolean).join(" ");
}

/** @param {RunData} data */
function drawRun(data) {
  document.title = `${data.name} · vfnav`;
  const timeline = new Timeline(data.track.at(-1)?.[0] ?? 0);
  const map = new RunMap(data);
  timeline.add(map);
  const charts = chartsOf(data).map((chart) =>
    timeChart(chart, data.series, timeline, map.stretches),
  );

  document.body.append(
    runHeader(data),
    html(
      "div",
      { class: "lead" },
      figure("map", map.plot.picture, mapCaption(data)),
      html("div", {}, ...(data.summary ? runTables(data, data.summary) : [])),
    ),
    data.track.length > 0 ? playback(timeline, (time) => stateText(data, time)) : "",
    chartHelp(),
    html(
      "div",
      { class: "columns" },
      ...charts.map((chart) => chart.element),
      ...fieldFigures(data),
    ),
    ...loopSection(data),
    html(
      "details",
      {},
      html("summary", {}, "The scenario, as resolved"),
      html("pre", {}, data.scenario),
    ),
  );
  if (data.live) drawLive(data.live, map, charts, timeline);
}

drawRun(unpackRun(pageData()));
