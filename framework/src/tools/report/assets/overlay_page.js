// Puts together the page that draws several runs over each other.

/** @typedef {RunData & Look & {hasOrigin: boolean, label: string}} OverlaidRun */
/** @typedef {{runs: OverlaidRun[], settings: {key: string, values: string[]}[], settingCount: number}} OverlayData */

/**
 * One run's path, goals and vehicle on the common map.
 * @param {RunMap} map
 * @param {OverlaidRun} run
 * @returns {MapLayer}
 */
function runLayer(map, run) {
  const path = svg("path", { class: "run-path", "stroke-width": 2, ...strokeOf(run) });
  const stretch = svg("path", { ...STRETCH_LOOK, stroke: run.colour, "stroke-opacity": 0.35 });
  const marks = svg("g");
  const body = svg("path", { class: "live", fill: run.colour, "fill-opacity": 0.2 });
  const vehicle = svg("path", { ...VEHICLE_LOOK, class: "live vehicle", fill: run.colour });
  map.plot.area.append(stretch, path, marks, body, vehicle);
  return {
    draw: () => {
      fill(path, { d: map.curve(run.track) });
      fill(stretch, { d: map.zoomedCurve(run.track) });
      marks.replaceChildren(...map.goalMarks(run, run.colour));
    },
    show: (time) => {
      if (run.track.length === 0) return;
      const pose = trackAt(run.track, time).slice(1);
      fill(vehicle, { transform: map.placement(pose) });
      fill(body, { d: map.outline(pose, run) });
    },
  };
}

/**
 * @param {OverlaidRun[]} runs
 * @param {Timeline} timeline
 */
function overlayMap(runs, timeline) {
  const [first] = runs;
  const map = new RunMap({ ...first, track: [], goals: [], closest: null }, false);
  if (first.live) map.layers.push(new LiveLayers(first.live, map));
  map.layers.push(...runs.map((run) => runLayer(map, run)));
  map.plot.legendBelow(runs);
  timeline.add(map);
  const same = (/** @type {OverlaidRun} */ run) =>
    JSON.stringify([run.obstacles, run.referencePath]) ===
    JSON.stringify([first.obstacles, first.referencePath]);
  const sentences = [
    "Each path from its open dot.",
    first.field.layouts.some((lines) => lines.length > 0) &&
      `The streamlines are those of ${first.label}.`,
    first.live && `The scans, the plans and the hidden obstacles are those of ${first.label}.`,
    !runs.every(same) &&
      `The runs differ in their obstacles or reference paths; these are of ${first.label}.`,
    runs.some((run) => run.hasOrigin !== first.hasOrigin) &&
      "Not every run has an origin, so x and y are taken to mean the same in all.",
    MAP_HELP,
  ];
  return figure("map", map.plot.picture, sentences.filter(Boolean).join(" "));
}

/**
 * Each chart that any run has, with a line for each run. A limit is drawn if all of them share it.
 * @param {OverlaidRun[]} runs
 * @param {Timeline} timeline
 */
function overlayCharts(runs, timeline) {
  const all = runs.flatMap((run) => chartsOf(run).map((chart) => ({ run, chart })));
  const keyOf = (/** @type {Chart} */ { name, label }) => `${name} ${label}`;
  return [...new Set(all.map(({ chart }) => keyOf(chart)))].map((key) => {
    const same = all.filter(({ chart }) => keyOf(chart) === key);
    const lines = same.map(({ run, chart }) => ({
      ...run,
      points: run.series[Object.keys(chart.lines)[0]] ?? [],
    }));
    const { chart } = same[0];
    const limits = chart.limits.filter((limit) =>
      same.every((other) => other.chart.limits.includes(limit)),
    );
    const plot = timePlot({ ...chart, limits }, lines, timeline, []);
    plot.legend(limitEntries({ ...chart, limits }));
    plot.legendBelow(lines);
    return figure(chart.name, plot.picture, chart.caption);
  });
}

/**
 * Of the runs whose fields have the same level as the first that has one.
 * @param {OverlaidRun[]} runs
 */
function overlayFieldFigures(runs) {
  const levelName = runs.find((run) => LEVEL_SERIES in run.series)?.field.levelName;
  if (!levelName) return [];
  const alike = runs.filter((run) => run.field.levelName === levelName);
  const groups = alike.map((run) => ({ ...run, phases: run.field.phases, rows: run.crossSection }));
  return [phasePlane(levelName, groups), ...crossSectionFigures(levelName, groups)];
}

/** @param {OverlaidRun} run */
function runHeading(run) {
  const line = svg("path", { d: "M0 5h22", "stroke-width": 3, ...strokeOf(run) });
  return html("span", {}, svg("svg", { width: 26, height: 10 }, line), run.label);
}

/** @param {OverlaidRun[]} runs */
function overlayMetrics(runs) {
  const columns = runs.map((run) => new Map(metricsOf(run).map((metric) => [metric.name, metric])));
  const all = new Map(columns.flatMap((column) => [...column]));
  const row = (
    /** @type {string} */ name,
    /** @type {string} */ unit,
    /** @type {(summary: RunSummary) => number | undefined} */ valueOf,
  ) => [
    name,
    "",
    unit,
    ...runs.map(({ summary }) => formatNumber((summary && valueOf(summary)) ?? null)),
  ];
  const rows = [
    ["outcome", "", "", ...runs.map(outcomeBadge)],
    ["arrivals", "", "", ...runs.map(({ summary }) => String(summary?.arrivalCount ?? "–"))],
    row("first arrival", "s", ({ arrivals }) => arrivals[0]?.[1]),
    row("final position error", "m", ({ finalError }) => finalError[0]),
    row("final heading error", "°", ({ finalError }) => finalError[1]),
    ...[...all.values()].map(({ name, symbol, unit }) => [
      name.replaceAll("_", " "),
      symbolText(symbol),
      unit,
      ...columns.map((column) => metricText(column.get(name)?.value ?? null)),
    ]),
  ];
  return fill(table(["", "", "unit", ...runs.map(runHeading)], rows), { id: "metrics" });
}

/** @param {OverlayData} data */
function settingsSection({ runs, settings, settingCount }) {
  const heading = html("h2", {}, "Settings that differ");
  if (settingCount === 0) return [heading, html("p", {}, "None: the scenarios are the same.")];
  const rows = settings.map(({ key, values }) => [key, ...values.map((value) => value || "–")]);
  const more = settingCount - settings.length;
  return [
    heading,
    fill(table(["key", ...runs.map(runHeading)], rows), { id: "settings" }),
    html("p", { class: "muted" }, `Units are SI.${more > 0 ? ` ${more} more keys differ.` : ""}`),
  ];
}

/** @param {OverlayData} data */
function drawOverlay(data) {
  const runs = data.runs.map((run, index) => ({
    ...unpackRun(run),
    ...lookOf(index),
    label: run.name,
  }));
  document.title = `${runs.length} runs · vfnav`;
  const timeline = new Timeline(Math.max(...runs.map((run) => run.track.at(-1)?.[0] ?? 0)));
  const changes = runs.flatMap((run) => run.changes.map((change) => `${run.label}: ${change}`));
  const remarks = runs.flatMap(({ label, summary }) =>
    [summary?.reason, summary?.estimated && "its errors are estimates, from its own pose"]
      .filter(Boolean)
      .map((remark) => html("p", { class: "muted" }, `${label}: ${remark}`)),
  );
  document.body.append(
    html("h1", {}, `${runs.length} runs compared`),
    ...changeNotice("Since the run:", changes, AFTER_A_CHANGE),
    html("div", { class: "wide-map" }, overlayMap(runs, timeline)),
    playback(timeline, (time) => `t ${time.toFixed(2)} s`),
    chartHelp(),
    html(
      "div",
      { class: "columns" },
      ...overlayCharts(runs, timeline),
      ...overlayFieldFigures(runs),
    ),
    html("h2", {}, "Metrics"),
    overlayMetrics(runs),
    ...remarks,
    ...settingsSection({ ...data, runs }),
  );
}

drawOverlay(pageData());
