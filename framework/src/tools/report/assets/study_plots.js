// A study's pictures: box plots, paths, and curves over a sweep.

/**
 * @typedef {{mean: number, mean_ci: Pair | null, median: number, median_ci: Pair | null,
 *   quartiles: Pair, whiskers: Pair}} Statistics
 */
/**
 * @typedef {object} Group one variant at one point of the sweep
 * @property {string} variant
 * @property {number} point
 * @property {Record<string, number | string>} sweep
 * @property {number} trials
 * @property {number} arrived the successes, with those that completed
 * @property {number} [completed] the summaries of release 0.1.0 lack it
 * @property {Pair | null} arrived_ci
 * @property {number} first_approach
 * @property {number} touched_limit
 * @property {Record<string, number>} failures
 * @property {{trial: number, outcome: string, reason: string}[]} first_failures
 * @property {Record<string, Statistics | undefined>} metrics of the successes
 */
/** @typedef {{unit: string, scale: number}} SweepAxis `scale` turns a swept value into the unit */
/** @typedef {{name: string, symbol: string, unit: string}} Measure */
/**
 * @typedef {object} Sketch
 * @property {string} variant
 * @property {string} trial
 * @property {string} outcome
 * @property {string} goal x, y and heading, with spaces between; empty if there is none
 * @property {string} points x and y of each, likewise
 */
/**
 * @typedef {object} Curve
 * @property {string} label
 * @property {string} colour
 * @property {string} [dashes]
 * @property {{at: number | string, value: number, interval: Pair | null, partial: boolean}[]} points
 */

/** @param {Measure} measure */
function measureLabel({ name, unit }) {
  return name.replaceAll("_", " ") + (unit ? ` (${unit})` : "");
}

/**
 * @param {Measure} measure
 * @param {Group[]} groups one for each variant
 */
function boxPlot(measure, groups) {
  const boxes = groups.map((group) => group.metrics[measure.name]);
  const values = boxes.flatMap((box) => (box ? [...box.whiskers, box.mean] : []));
  // Six digits, so that values which differ only by rounding do not fill the axis.
  const range = extent(values.map((value) => Number(value.toPrecision(6))));
  const axis = { label: measureLabel(measure), range };
  const left = 20 + 7 * Math.max(...groups.map((group) => shortened(group.variant, 24).length));
  const plot = new Plot({
    width: 400,
    height: 54 + 30 * groups.length,
    left,
    top: 8,
    right: 20,
    x: { ...axis, ticks: ticksOf(axis, (380 - left) / 65) },
    y: { label: "", range: [groups.length - 0.5, -0.5], ticks: [] },
  });
  boxes.forEach((box, row) => {
    const y = plot.y(row);
    const name = { x: plot.frame.x - 6, y: y + 4, "text-anchor": "end" };
    plot.picture.append(svg("text", name, shortened(groups[row].variant, 24)));
    if (!box) return;
    const [low, high] = box.whiskers.map(plot.x);
    const [first, third] = box.quartiles.map(plot.x);
    const colour = COLOURS[row % COLOURS.length];
    const whiskers = `M${low} ${y - 5}v10m0 -5H${first}M${high} ${y - 5}v10m0 -5H${third}`;
    const body = `M${first} ${y - 9}H${third}v18H${first}Z`;
    plot.area.append(
      svg(
        "g",
        { class: "box", stroke: colour },
        svg("path", { d: whiskers }),
        svg("path", { d: body, fill: colour, "fill-opacity": 0.25 }),
        svg("path", { d: `M${plot.x(box.median)} ${y - 9}v18`, "stroke-width": 2.5 }),
        svg("circle", { cx: plot.x(box.mean), cy: y, r: 3.2, fill: "#fff", stroke: INK }),
      ),
    );
  });
  return figure(`box-${measure.name}`, plot.picture, measure.name);
}

/**
 * @param {string} numbers
 * @returns {Pair[]}
 */
function pairsOf(numbers) {
  const flat = numbers.split(" ").map(Number);
  return Array.from({ length: flat.length / 2 }, (_, index) => [
    flat[2 * index],
    flat[2 * index + 1],
  ]);
}

/**
 * One square for every variant: all starts and goals, and the whole of nine paths in ten of at
 * least half the variants. A few huge detours then run off the edge, and do not shrink the rest.
 * @param {Sketch[][]} variants
 * @returns {[Pair, Pair]}
 * @param {number} margin m more on each side
 */
function commonView(variants, margin) {
  const ends = variants
    .flat()
    .flatMap(({ goal, points }) => [pairsOf(goal || points)[0], pairsOf(points)[0]]);
  const spans = [0, 1].map((axis) => ends.map((end) => end[axis]));
  const [x, y] = spans.map((span) => extent(span, 0)).map(([low, high]) => (low + high) / 2);
  const reach = (/** @type {Pair[]} */ points) =>
    points.reduce(
      (most, point) => Math.max(most, Math.abs(point[0] - x), Math.abs(point[1] - y)),
      0,
    );
  const ranked = (/** @type {number[]} */ values, /** @type {number} */ share) =>
    values.sort((a, b) => a - b)[Math.floor(share * values.length)] ?? 0;
  const usual = variants.map((paths) =>
    ranked(
      paths.map(({ points }) => reach(pairsOf(points))),
      0.9,
    ),
  );
  const half = 1.15 * Math.max(reach(ends), ranked(usual, 0.5), 0.1) + margin;
  return [
    [x - half, x + half],
    [y - half, y + half],
  ];
}

/**
 * @param {Sketch[]} sketches
 * @param {[Pair, Pair]} view
 * @param {string} colour
 * @param {Obstacles} [obstacles]
 */
function pathsPicture(sketches, [across, up], colour, obstacles) {
  const left = 52 + 8 * Math.max(0, Math.log10(Math.max(...up.map(Math.abs))) - 2);
  const plot = new Plot({
    width: left + 340 + 12,
    height: 8 + 340 + 40,
    left,
    top: 8,
    x: { label: "x, east (m)", range: across },
    y: { label: "y, north (m)", range: up },
  });
  const scale = plot.frame.width / (across[1] - across[0]);
  plot.area.append(...obstacleLayers(obstacles, plot, [across[0], up[0]], scale));
  for (const { trial, outcome, points } of sketches) {
    const path = pairsOf(points);
    const look = ["arrived", "completed"].includes(outcome) ? colour : LIMIT_COLOUR;
    const style = { class: `trial ${outcome}`, stroke: look, "stroke-width": 0.8, opacity: 0.6 };
    plot.line(path, style).append(svg("title", {}, `trial ${trial}: ${outcome}`));
    const [x, y] = path[0];
    plot.area.append(svg("circle", { cx: plot.x(x), cy: plot.y(y), r: 1.8, fill: look }));
  }
  const goals = new Set(sketches.map((sketch) => sketch.goal).filter(Boolean));
  for (const goal of goals) {
    const [x, y, heading] = goal.split(" ").map(Number);
    if (goals.size === 1 && obstacles?.footprint?.length) {
      const corners = placedCorners(obstacles.footprint, [x, y, heading]);
      plot.line([...corners, corners[0]], { class: "body", stroke: INK, "stroke-width": 1 });
    }
    const place = `translate(${plot.x(x)} ${plot.y(y)}) rotate(${(-heading * 180) / Math.PI})`;
    const transform = `${place} scale(${goals.size > 5 ? 0.5 : 1})`;
    plot.area.append(
      svg("path", { d: "M9 0L-6 6L-3 0L-6-6Z", transform, fill: INK, stroke: "#fff" }),
    );
  }
  return plot.picture;
}

/**
 * Logarithmic, if the values span that many times over.
 * @param {string} label
 * @param {number[]} values
 * @param {number} ratio
 * @returns {Axis}
 */
function axisFor(label, values, ratio) {
  const [low, high] = extent(values, 0);
  if (low < ROUNDING_NOISE || high < ratio * low) return { label, range: extent(values) };
  const room = (high / low) ** 0.05;
  return { label, range: [low / room, high * room], log: true };
}

/**
 * Logarithmic where that spreads the values more evenly, and marked at the values if they fit.
 * @param {string} label
 * @param {number[]} swept in the study's order
 * @returns {Axis}
 */
function numericSweepAxis(label, swept) {
  const sorted = [...swept].sort((a, b) => a - b);
  const narrowestGap = (/** @type {Axis} */ axis) => {
    const pixels = sorted.map(scaleOf(axis, 0, 390));
    return Math.min(...pixels.slice(1).map((pixel, index) => pixel - pixels[index]));
  };
  /** @type {Axis[]} */
  const [linear, spread] = [{ label, range: extent(swept) }, axisFor(label, swept, 8)];
  const axis = narrowestGap(spread) > narrowestGap(linear) ? spread : linear;
  const texts = sorted.map((value) => Number(value.toPrecision(6)));
  const widest = Math.max(...texts.map((value) => tickText(value).length));
  if (narrowestGap(axis) > LETTER_WIDTH * (widest + 1)) axis.ticks = texts;
  // A sweep that is written from large to small reads that way too.
  if (axis.log && swept[0] > swept[swept.length - 1]) axis.range.reverse();
  return axis.log ? { ...axis, label: `${label}, log scale` } : axis;
}

/**
 * @param {string} name of the swept key, with its unit
 * @param {(number | string)[]} swept its values in that unit, in the study's order
 * @param {string} label of the other axis
 * @param {Curve[]} curves
 */
function curvesPicture(name, swept, label, curves) {
  const numeric = swept.every((value) => typeof value === "number");
  const place = (/** @type {number | string} */ at) => (numeric ? Number(at) : swept.indexOf(at));
  const points = curves.flatMap((curve) => curve.points);
  const means = points.map((point) => point.value);
  const logarithmic = axisFor(`${label}, log scale`, means, 20);
  const bounds = [...means, ...points.flatMap((point) => point.interval ?? [])];
  const y = logarithmic.log ? logarithmic : { label, range: extent(bounds) };
  const widest = Math.max(4, ...ticksOf(y, 4).map((tick) => tickText(tick).length));
  const layout = { width: 480, height: 300, left: 30 + 7.3 * widest };
  const plot = numeric
    ? new Plot({ ...layout, top: 8, right: 20, x: numericSweepAxis(name, swept.map(place)), y })
    : categoryPlot(layout, name, swept.map(sweptText), y);
  for (const curve of curves) {
    const stroke = curve.colour;
    const ordered = [...curve.points].sort((a, b) => place(a.at) - place(b.at));
    const line = plot.line(
      ordered.map(({ at, value }) => [place(at), value]),
      { class: "series", ...strokeOf(curve) },
    );
    line.append(svg("title", {}, curve.label));
    for (const { at, value, interval, partial } of ordered) {
      const cx = plot.x(place(at));
      const [low, high] = (interval ?? [value, value]).map(plot.y);
      plot.area.append(
        svg("path", { d: `M${cx} ${low}V${high}`, stroke, opacity: 0.5 }),
        svg("circle", { cx, cy: plot.y(value), r: 3.2, stroke, fill: partial ? "#fff" : stroke }),
      );
    }
  }
  return plot;
}

/** @param {number | string} value */
function sweptText(value) {
  return typeof value === "number" ? tickText(Number(value.toPrecision(6))) : value;
}
