// Averages over the loops of a mission. The first loop is left out, since it begins elsewhere.

/**
 * @typedef {object} Loops
 * @property {number} start the time at which the first loop ended
 * @property {number} firstWaypoint of each later loop
 * @property {[time: number, position: number, heading: number][][]} arrivals by loop, then leg
 */

/** @param {number[]} values */
function meanOf(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/**
 * The moments at which the loops are compared. Each leg is stretched to its mean duration, so that
 * a delay on one leg does not blur the next.
 * @param {Loops} loops
 * @returns {{at: number, times: number[]}[]} the time within the mean loop, and that in each loop
 */
function loopMoments({ start, arrivals }) {
  const legs = arrivals[0].length;
  const ends = [start, ...arrivals.flat().map(([time]) => time)];
  const steps = Math.ceil(1000 / legs);
  let elapsed = 0;
  return arrivals[0].flatMap((_, leg) => {
    const spans = arrivals.map((_, loop) => [ends[loop * legs + leg], ends[loop * legs + leg + 1]]);
    const duration = meanOf(spans.map(([from, to]) => to - from));
    const begin = elapsed;
    elapsed += duration;
    return Array.from({ length: steps }, (_, step) => ({
      at: begin + (duration * step) / steps,
      times: spans.map(([from, to]) => from + ((to - from) * step) / steps),
    }));
  });
}

/**
 * @param {Pair[]} points
 * @param {ReturnType<typeof loopMoments>} moments
 * @returns {number[][]} the time, the mean and the sample standard deviation
 */
function loopAverage(points, moments) {
  return moments.flatMap(({ at, times }) => {
    const values = times.map((time) => points[Math.max(indexAfter(points, time) - 1, 0)][1]);
    const mean = meanOf(values);
    const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
    return Number.isNaN(mean) ? [] : [[at, mean, Math.sqrt(squares / (values.length - 1))]];
  });
}

/**
 * @param {Chart} chart
 * @param {Series} series
 * @param {ReturnType<typeof loopMoments>} moments
 */
function bandChart(chart, series, moments) {
  const lines = Object.entries(chart.lines)
    .filter(([name]) => name in series)
    .map(([name, label], index) => ({
      label,
      colour: COLOURS[index],
      rows: loopAverage(series[name], moments),
    }));
  const edges = lines.flatMap(({ rows }) => rows.flatMap(([, mean, sd]) => [mean - sd, mean + sd]));
  const plot = new Plot({
    width: 590,
    height: 230,
    x: { label: "time within the loop (s)", range: [0, moments[moments.length - 1].at || 1] },
    y: { label: chart.label, range: extent([...chart.limits, ...edges]) },
  });
  chart.limits.forEach((value) => plot.limit(value));
  for (const { colour, rows } of [...lines].reverse()) {
    const edge = (/** @type {number} */ side) =>
      rows.map(([at, mean, sd]) => /** @type {Pair} */ ([at, mean + side * sd]));
    const band = { class: "band", fill: colour, opacity: 1.5 * BAND_OPACITY };
    plot.line([...edge(1), ...edge(-1).reverse()], band);
    plot.line(edge(0), { class: "series", stroke: colour, "stroke-width": 1 });
  }
  plot.legend([...lines, { label: "±1σ", colour: COLOURS[0], band: true }, ...limitEntries(chart)]);
  return figure(`loop-${chart.name}`, plot.picture, chart.caption);
}

/**
 * A dot for each arrival, and the mean of all as a dashed line.
 * @param {RunData} data
 * @param {Loops} loops
 * @param {1 | 2} column of an arrival
 */
function arrivalErrors(data, { arrivals, firstWaypoint }, column) {
  const [name, unit] = column === 1 ? ["position", "m"] : ["heading", "°"];
  const errors = arrivals.flat().map((arrival) => arrival[column]);
  const names = arrivals[0].map((_, leg) => waypointName(data, firstWaypoint + leg));
  const plot = categoryPlot({ width: 590, height: 230 }, "waypoint", names, {
    label: `${name} error (${unit})`,
    range: extent([0, ...errors]),
  });
  plot.limit(meanOf(errors));
  const told = arrivals.length <= COLOURS.length;
  const looks = arrivals.map((row, loop) => {
    const colour = COLOURS[told ? loop : 0];
    const aside = 0.4 * (loop / (arrivals.length - 1) - 0.5);
    row.forEach((arrival, leg) => {
      const place = { cx: plot.x(leg + aside), cy: plot.y(arrival[column]) };
      plot.area.append(svg("circle", { ...place, r: 3.2, fill: colour }));
    });
    return { label: `loop ${loop + 2}`, colour };
  });
  const mean = `mean ${formatNumber(meanOf(errors), 3)}${column === 1 ? " " : ""}${unit}`;
  plot.legendBelow([...(told ? looks : []), { label: mean, colour: LIMIT_COLOUR, dashes: "5 4" }]);
  return figure(`loop-${name}-errors`, plot.picture, `The ${name} error at each arrival.`);
}

/** @param {RunData} data */
function loopSection(data) {
  const { loops, series } = data;
  if (!loops) return [];
  const moments = loopMoments(loops);
  const bands = chartsOf(data)
    .filter((chart) => ["speed", "yaw-rate", "field-error"].includes(chart.name))
    .map((chart) => bandChart(chart, series, moments));
  const errors = [arrivalErrors(data, loops, 1)];
  if ("heading_error" in series) errors.push(arrivalErrors(data, loops, 2));
  const note =
    "Lines are means, and bands reach one standard deviation to each side. Each leg is stretched " +
    "to its mean duration.";
  return [
    html("h2", { id: "loops" }, `Over loops 2 to ${loops.arrivals.length + 1}`),
    html("p", { class: "muted" }, note),
    html("div", { class: "columns" }, ...bands, ...errors),
  ];
}
