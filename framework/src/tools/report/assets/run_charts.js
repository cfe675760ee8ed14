// The run against time and against its limits. To chart a column of the log, add it to
// column_charts.cpp.

/**
 * @typedef {object} Chart
 * @property {string} name
 * @property {string} label
 * @property {string} caption
 * @property {Record<string, string>} lines the legend's text, by the series' name
 * @property {number[]} limits
 * @property {number} [floor] it makes the axis logarithmic, down to this value; the one limit is
 *   then a tolerance
 * @property {boolean} [optional] drawn only if the log has its first series
 */
/** @typedef {Record<"minSpeed" | "maxSpeed" | "yawRate" | "curvature" | "position" | "heading" | "clearance", number>} RunLimits */

/** No column of a log can have this name. */
const LEVEL_SERIES = ",level";

/**
 * @param {RunData} data
 * @returns {Chart[]}
 */
function chartsOf({ limits, footprint, series, columnCharts, field }) {
  const hasFootprint = footprint.length > 0;
  const clearance = {
    name: "clearance",
    label: "distance (m)",
    caption: hasFootprint
      ? "Distance from the footprint to the nearest obstacle; 0 is a touch."
      : "Distance from the pose to the nearest obstacle, against vehicle.clearance.",
    lines: { clearance: "actual" },
    limits: [hasFootprint ? 0 : limits.clearance],
    optional: true,
  };
  /** @type {Chart[]} */
  const charts = [
    ...columnCharts.map(({ column, label, caption }) => ({
      name: column.replaceAll("_", "-"),
      label,
      caption,
      lines: { [column]: "actual" },
      limits: [],
      optional: true,
    })),
    {
      name: "speed",
      label: "v (m/s)",
      caption: limits.minSpeed < 0 ? "Speed; it is negative in reverse." : "Speed.",
      lines: { speed: "actual", speed_cmd: "commanded" },
      limits: [limits.minSpeed, limits.maxSpeed],
    },
    {
      name: "yaw-rate",
      label: "ω (rad/s)",
      caption: "Yaw rate.",
      lines: { yaw_rate: "actual", yaw_rate_cmd: "commanded" },
      limits: [-limits.yawRate, limits.yawRate],
    },
    {
      name: "curvature",
      label: "κ (1/m)",
      caption: "Curvature.",
      lines: { curvature: "actual", curvature_cmd: "commanded" },
      limits: [-limits.curvature, limits.curvature],
    },
    {
      name: "altitude",
      label: "altitude (m)",
      caption: "Altitude above home.",
      lines: { altitude: "actual", altitude_cmd: "commanded" },
      limits: [],
      optional: true,
    },
    {
      name: "field-error",
      label: "θₑ (°)",
      caption: "Heading error from the field's direction.",
      lines: { field_error: "actual" },
      limits: [],
    },
    {
      name: "level",
      label: field.levelName,
      caption: "The field's level at the vehicle.",
      lines: { [LEVEL_SERIES]: "actual" },
      limits: [],
      optional: true,
    },
    {
      name: "position-error",
      label: "distance (m)",
      caption: "Distance from the waypoint.",
      lines: { position_error: "actual" },
      limits: [limits.position],
      optional: true,
      floor: limits.position / 30,
    },
    {
      name: "heading-error",
      label: "angle (°)",
      caption: "Angle from the waypoint's heading.",
      lines: { heading_error: "actual" },
      limits: [limits.heading],
      optional: true,
      floor: limits.heading / 30,
    },
    ...(limits.clearance > 0 ? [clearance] : []),
  ];
  return charts.filter((chart) => !chart.optional || Object.keys(chart.lines)[0] in series);
}

/** @param {Chart} chart */
function limitEntries({ limits, floor }) {
  const label = floor ? "tolerance" : "limits";
  return limits.length > 0 ? [{ label, colour: LIMIT_COLOUR, dashed: true }] : [];
}

/**
 * The gears, other than forward, that are shaded.
 * @param {Stretch[]} stretches
 */
function shadedGears(stretches) {
  return [GEAR.reverse, GEAR.turnInPlace].filter((gear) =>
    stretches.some((stretch) => stretch.gear === gear),
  );
}

/**
 * @param {Plot} plot
 * @param {Stretch[]} stretches
 */
function gearBands(plot, stretches) {
  const { y, height } = plot.frame;
  return shadedGears(stretches).map((gear) => {
    const bands = stretches
      .filter((stretch) => stretch.gear === gear)
      .map(({ points }) => [points[0], points[points.length - 1]].map(([time]) => plot.x(time)))
      .map(([from, to]) => `M${from} ${y}H${to}v${height}H${from}Z`);
    const look = { fill: GEAR_COLOURS[gear], opacity: BAND_OPACITY };
    return svg("path", { class: "gear", d: bands.join(""), ...look });
  });
}

/**
 * @param {Chart} chart
 * @param {number[]} values
 * @returns {Axis}
 */
function valueAxis({ label, floor }, values) {
  const [least, most] = extent(floor ? values.map(Math.log10) : values);
  // The series have about four digits, so a narrower axis would show only their rounding.
  const narrowest = floor ? 0.002 : 0.005 * Math.max(-least, most);
  const more = Math.max(0, narrowest - (most - least)) / 2;
  const [low, high] = [least - more, most + more];
  return floor
    ? { label, range: [10 ** low, 10 ** high], log: true }
    : { label, range: [low, high] };
}

/**
 * A plot that follows the timeline. When zoomed, it fits the values in view and not the limits.
 * @param {Chart} chart
 * @param {(Look & {points: Pair[]})[]} lines the first is drawn on top
 * @param {Timeline} timeline
 * @param {Stretch[]} stretches
 */
function timePlot(chart, lines, timeline, stretches) {
  const x = { label: "time (s)", range: timeline.span };
  const plot = new Plot({
    width: 590,
    height: 230,
    left: 74,
    right: 18,
    x,
    y: valueAxis(chart, []),
  });
  const drawn = plot.area.appendChild(svg("g"));
  const cursor = plot.area.appendChild(
    svg("path", { class: "live cursor", stroke: INK, "stroke-width": 0.8 }),
  );
  timeline.listenTo(plot);
  timeline.add({
    zoom: (span, zoomed) => {
      const shown = lines.map(({ points }) =>
        pointsWithin(points, span).map(
          ([time, value]) =>
            /** @type {Pair} */ ([time, Math.max(value, chart.floor ?? -Infinity)]),
        ),
      );
      const values = shown.flat().map((point) => point[1]);
      plot.setAxes(
        { ...x, range: span },
        valueAxis(chart, [...(zoomed ? [] : chart.limits), ...values]),
      );
      const paths = lines.map((line, index) =>
        plot.line(shown[index], { class: "series", ...strokeOf(line) }),
      );
      const limits = chart.limits.map((value) => plot.limit(value));
      drawn.replaceChildren(...gearBands(plot, stretches), ...limits, ...paths.reverse());
    },
    show: (time) =>
      void fill(cursor, { d: `M${plot.x(time)} ${plot.frame.y}v${plot.frame.height}` }),
  });
  return plot;
}

/**
 * @param {Chart} chart
 * @param {Series} series
 * @param {Timeline} timeline
 * @param {Stretch[]} stretches
 */
function timeChart(chart, series, timeline, stretches) {
  const lines = Object.entries(chart.lines)
    .filter(([name], index) => index === 0 || name in series)
    .map(([name, label], index) => ({ label, ...lookOf(index), points: series[name] ?? [] }));
  const plot = timePlot(chart, lines, timeline, stretches);
  const gears = shadedGears(stretches).map((gear) => ({
    label: GEAR_NAMES[gear],
    colour: GEAR_COLOURS[gear],
    band: true,
  }));
  plot.legend([...(lines.length > 1 ? lines : []), ...limitEntries(chart), ...gears]);
  return { element: figure(chart.name, plot.picture, chart.caption), plot };
}
