// Puts a study's page together.

/**
 * @typedef {object} StudyData
 * @property {string} name
 * @property {string} study its file, as resolved
 * @property {{outcome: string, trials: number, seed: number, runs: number, finished_runs: number,
 *   groups: Group[]}} summary
 * @property {Record<string, SweepAxis>} sweepAxes
 * @property {string[]} changes of plugins and files, since the study
 * @property {string[]} changesWithin likewise, between its sittings or its MPI ranks
 * @property {Measure[]} measures
 * @property {Sketch[]} sketches
 * @property {{pictures: Obstacles[], variants: Record<string, number>} | null} obstacles
 */

/**
 * Gives each swept value in the unit of its axis, which is added to the key.
 * @param {StudyData} data
 * @returns {StudyData}
 */
function withSweepUnits(data) {
  const groups = data.summary.groups.map((group) => {
    const entries = Object.entries(group.sweep).map(([key, value]) => {
      const { unit, scale } = data.sweepAxes[key] ?? { unit: "", scale: 1 };
      return [unit ? `${key} (${unit})` : key, typeof value === "number" ? value * scale : value];
    });
    return { ...group, sweep: Object.fromEntries(entries) };
  });
  return { ...data, summary: { ...data.summary, groups } };
}

/** @param {Group["sweep"]} sweep */
function pointLabel(sweep) {
  return Object.values(sweep).map(sweptText).join(", ");
}

/**
 * A swept value with its unit.
 * @param {[string, number | string]} setting the key, as `withSweepUnits` gives it, and the value
 */
function settingText([key, value]) {
  const unit = (typeof value === "number" && key.match(/ \((.+)\)$/)?.[1]) || "";
  return sweptText(value) + (unit === "" || unit.startsWith("°") ? unit : ` ${unit}`);
}

/** @param {Group} group */
function groupLabel({ variant, sweep }) {
  return [variant, pointLabel(sweep)].filter(Boolean).join(", ");
}

/**
 * What the successful trials did: their outcome, or a word for both outcomes.
 * @param {Group[]} groups
 */
function successWord(groups) {
  if (groups.every(({ completed }) => !completed)) return "arrived";
  return groups.every((group) => group.completed === group.arrived) ? "completed" : "succeeded";
}

/** @param {Statistics | undefined} statistics */
function statisticsCell(statistics) {
  if (!statistics) return "–";
  const { mean, mean_ci, median, median_ci } = statistics;
  const margin = mean_ci ? (mean_ci[1] - mean_ci[0]) / 2 : null;
  const range = (median_ci ?? []).map((end) => formatNumber(end)).join(" to ");
  return html(
    "div",
    { title: range && `The median lies from ${range}` },
    html("div", {}, formatNumber(mean)),
    html("div", { class: "muted" }, `±${formatNumber(margin, 2)}`),
    html("div", { class: "muted" }, formatNumber(median)),
  );
}

/** @param {StudyData} data */
function resultsTable({ summary, measures }) {
  const headings = measures.map(({ name, symbol, unit }) =>
    html("div", { title: name }, symbolText(symbol), html("div", {}, unit || "\u00a0")),
  );
  const lines = (/** @type {string[]} */ ...texts) =>
    html("div", {}, ...texts.map((text) => html("div", {}, text)));
  const rows = summary.groups.map((group) => [
    groupLabel(group),
    lines(
      `${group.arrived}/${group.trials}`,
      ...Object.entries(group.failures).map(([outcome, count]) => `${count}\u00a0${outcome}`),
    ),
    String(group.touched_limit),
    fill(lines("mean", "95%", "median"), { class: "muted" }),
    ...measures.map((measure) => statisticsCell(group.metrics[measure.name])),
  ]);
  const first = ["variant", ...Object.keys(summary.groups[0].sweep)].join(", ");
  const success = successWord(summary.groups);
  return fill(table([first, success, "touched a limit", "", ...headings], rows), {
    id: "results",
  });
}

/**
 * A menu, and below it what `draw` makes of the choice.
 * @param {string} label
 * @param {string[]} choices
 * @param {(index: number) => Node[]} draw
 */
function chooser(label, choices, draw) {
  const menu = html("select", {}, ...choices.map((choice) => html("option", {}, choice)));
  const shown = html("div", {}, ...draw(0));
  menu.onchange = () => shown.replaceChildren(...draw(menu.selectedIndex));
  const row = choices.length > 1 ? html("p", {}, html("label", {}, `${label} `, menu)) : "";
  return html("div", {}, row, shown);
}

/**
 * One for each variant and each setting of the other swept keys.
 * @param {Group[]} groups
 * @param {string} key
 * @param {(group: Group) => [number, Pair | null] | undefined} figureOf with its interval
 */
function curvesOf(groups, key, figureOf) {
  /** @type {Map<string, Curve>} */
  const curves = new Map();
  for (const group of groups) {
    const { [key]: at, ...others } = group.sweep;
    const label = [group.variant, ...Object.entries(others).map(settingText)].join(", ");
    const curve = curves.get(label) ?? { label, ...lookOf(curves.size), points: [] };
    curves.set(label, curve);
    const [value, interval = null] = figureOf(group) ?? [];
    const partial = group.arrived < group.trials;
    if (value !== undefined) curve.points.push({ at, value, interval, partial });
  }
  return [...curves.values()];
}

/**
 * @param {Group[]} groups
 * @param {string} key
 * @param {Measure} measure
 */
function sweepFigures(groups, key, measure) {
  const swept = [...new Set(groups.map((group) => group.sweep[key]))];
  const means = curvesOf(groups, key, ({ metrics }) => {
    const statistics = metrics[measure.name];
    return statistics && [statistics.mean, statistics.mean_ci];
  });
  const shares = curvesOf(groups, key, ({ arrived, trials, arrived_ci }) =>
    trials > 0 ? [arrived / trials, arrived_ci] : undefined,
  );
  const picture = (/** @type {string} */ label, /** @type {Curve[]} */ curves) =>
    curvesPicture(key, swept, label, curves);
  const label = `mean ${measureLabel(measure)}`;
  const withLegend = (/** @type {string} */ label, /** @type {Curve[]} */ curves) => {
    const plot = picture(label, curves);
    plot.legendBelow(curves);
    return plot.picture;
  };
  const together = [
    figure("sweep", withLegend(label, means), "All variants"),
    figure(
      "sweep-arrivals",
      withLegend(`share that ${successWord(groups)}`, shares),
      "Success rate",
    ),
  ];
  // On one axis, a variant that grows a hundredfold flattens all the others.
  const alone = (means.length > 1 && means.length <= 12 ? means : []).map((curve, index) =>
    figure(`sweep-${index}`, picture(label, [curve]).picture, curve.label),
  );
  return [
    html("div", { class: "columns" }, ...together),
    html("div", { class: "tiles" }, ...alone),
  ];
}

/** @param {StudyData} data */
function sweepSection({ summary: { groups }, measures }) {
  const keys = Object.keys(groups[0].sweep);
  if (keys.length === 0) return [];
  const note =
    "Bars are 95% intervals. An open dot leaves out failed trials; where all failed, there is " +
    "no dot.";
  const byMeasure = (/** @type {number} */ axis) =>
    chooser("Show", measures.map(measureLabel), (index) =>
      sweepFigures(groups, keys[axis], measures[index]),
    );
  return [
    html("h2", {}, "Over the sweep"),
    html("p", { class: "muted" }, note),
    chooser("Against", keys, (axis) => [byMeasure(axis)]),
  ];
}

/** @param {StudyData} data */
function boxSection({ summary: { groups }, measures }) {
  const points = groups.filter((group) => group.variant === groups[0].variant);
  const note =
    `Of the trials that ${successWord(groups)}. A box spans the quartiles, with the median as a ` +
    "bar and the mean as a dot. Whiskers reach the furthest trial within 1.5 box lengths; " +
    "outliers are not drawn.";
  const boxes = (/** @type {number} */ point) => {
    const compared = groups.filter((group) => group.point === point);
    return [
      html("div", { class: "tiles" }, ...measures.map((measure) => boxPlot(measure, compared))),
    ];
  };
  const labels = points.map((group) => pointLabel(group.sweep));
  return [
    html("h2", {}, "Distributions"),
    html("p", { class: "muted" }, note),
    chooser(Object.keys(points[0].sweep).join(", "), labels, boxes),
  ];
}

/** @param {StudyData} data */
function pathSection({ summary: { groups }, sketches, obstacles }) {
  const firsts = groups.filter((group) => group.point === 0);
  const variants = firsts.map(({ variant }) =>
    sketches.filter((sketch) => sketch.variant === variant),
  );
  const corners = obstacles?.pictures.flatMap((picture) => picture.footprint ?? []) ?? [];
  const bodyRadius = Math.max(0, ...corners.map((corner) => Math.hypot(...corner)));
  const view = commonView(
    variants.filter((paths) => paths.length > 0),
    bodyRadius,
  );
  const obstaclesOf = (/** @type {Group} */ { variant }) =>
    obstacles?.pictures[obstacles.variants[variant]];
  const figures = variants
    .slice(0, 50)
    .map((paths, index) =>
      figure(
        `paths-${index}`,
        pathsPicture(paths, view, COLOURS[index % COLOURS.length], obstaclesOf(firsts[index])),
        `${groupLabel(firsts[index])}: the first ${paths.length} trials`,
      ),
    );
  const toGoal = sketches.some(({ goal }) => goal) ? " to the arrow" : "";
  const note = `From the dots${toGoal}. Failed trials are grey. Point at a path for its number.`;
  return [
    html("h2", {}, "Paths"),
    html("p", { class: "muted" }, note),
    html("div", { class: "tiles" }, ...figures),
  ];
}

/** @param {Group[]} groups */
function failureSection(groups) {
  const rows = groups.flatMap(({ variant, point, sweep, first_failures }) =>
    first_failures.map(({ trial, outcome, reason }) => {
      const name = /^[\w.]+$/.test(variant) ? variant : `'${variant.replaceAll("'", "'\\''")}'`;
      const place = Object.keys(sweep).length > 0 ? ` --point ${point}` : "";
      return [html("code", {}, `--replay ${trial} --variant ${name}${place}`), outcome, reason];
    }),
  );
  if (rows.length === 0) return [];
  return [
    html("h2", {}, "Failures"),
    html("p", { class: "muted" }, "The first few of each variant; trials.csv has them all."),
    fill(table(["vfnav study study.yaml …", "outcome", "reason"], rows), { id: "failures" }),
  ];
}

/** @param {StudyData} data */
function drawStudy(data) {
  const { outcome, trials, seed, runs, finished_runs, groups } = data.summary;
  document.title = `${data.name} · vfnav`;
  const badge = { id: "outcome", class: outcome === "finished" ? "badge good" : "badge" };
  const extentOfStudy =
    `${finished_runs} of ${runs} simulated runs: ${trials} trials from seed ${seed}, the same ` +
    `for every variant. Means and medians are of the trials that ${successWord(groups)}.`;
  document.body.append(
    html("h1", {}, data.name, html("span", badge, outcome)),
    html("p", { class: "muted" }, extentOfStudy),
    ...changeNotice(
      "Within this study:",
      data.changesWithin,
      "Its trials were therefore not all made alike.",
    ),
    ...changeNotice("Since this study:", data.changes, "A replay may give other results."),
    resultsTable(data),
    ...sweepSection(data),
    ...boxSection(data),
    ...pathSection(data),
    ...failureSection(groups),
    html("details", {}, html("summary", {}, "The study, as resolved"), html("pre", {}, data.study)),
  );
}

drawStudy(withSweepUnits(pageData()));
