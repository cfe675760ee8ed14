// The run against time and against its limits, and the phase plane.

/**
 * @typedef {object} Chart
 * @property {string} name
 * @property {string} label
 * @property {string} caption
 * @property {Record<string, string>} lines the legend's text, by the series' name
 * @property {number[]} limits
 * @property {boolean} [log] its one limit is then a tolerance
 * @property {boolean} [optional] drawn only if the log has its first series
 */
/** @typedef {Record<"minSpeed" | "maxSpeed" | "yawRate" | "curvature" | "position" | "heading" | "clearance", number>} RunLimits */

/**
 * @param {RunLimits} limits
 * @param {boolean} hasFootprint
 * @returns {Chart[]}
 */
function chartsOf(limits, hasFootprint) {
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
  return [
    {
      name: "cross-track-error",
      label: "error (m)",
      caption: "Cross-track error from the reference path; left is positive.",
      lines: { cross_track_error: "actual" },
      limits: [],
      optional: true,
    },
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
      name: "position-error",
      label: "distance (m)",
      caption: "Distance from the waypoint.",
      lines: { position_error: "actual" },
      limits: [limits.position],
      log: true,
    },
    {
      name: "heading-error",
      label: "angle (°)",
      caption: "Angle from the waypoint's heading.",
      lines: { heading_error: "actual" },
      limits: [limits.heading],
      optional: true,
      log: true,
    },
    ...(limits.clearance > 0 ? [clearance] : []),
  ];
}

/**
 * Shades the times in reverse and in a turn in place.
 * @param {Plot} plot
 * @param {Stretch[]} stretches
 * @returns the legend's entries
 */
function shadeGears(plot, stretches) {
  const { y, height } = plot.frame;
  return [GEAR.reverse, GEAR.turnInPlace].flatMap((gear) => {
    const bands = stretches
      .filter((stretch) => stretch.gear === gear)
      .map(({ points }) => [points[0], points[points.length - 1]].map(([time]) => plot.x(time)))
      .map(([from, to]) => `M${from} ${y}H${to}v${height}H${from}Z`);
    if (bands.length === 0) return [];
    const colour = GEAR_COLOURS[gear];
    plot.area.append(
      svg("path", { class: "gear", d: bands.join(""), fill: colour, opacity: BAND_OPACITY }),
    );
    return [{ label: GEAR_NAMES[gear], colour, band: true }];
  });
}

/**
 * @param {Chart} chart
 * @param {Record<string, Pair[]>} series
 * @param {number} duration
 * @param {Stretch[]} stretches
 * @returns {{element: HTMLElement, plot: Plot, show: (time: number) => void}}
 */
function timeChart(chart, series, duration, stretches) {
  const drawn = Object.entries(chart.lines).filter(
    ([name], index) => index === 0 || name in series,
  );
  const lines = drawn.map(([name, label], index) => {
    const floor = chart.log ? chart.limits[0] / 30 : -Infinity;
    const points = (series[name] ?? []).map(
      ([t, value]) => /** @type {Pair} */ ([t, Math.max(value, floor)]),
    );
    return { label, colour: COLOURS[index], points };
  });
  const values = [
    ...chart.limits,
    ...lines.flatMap((line) => line.points.map((point) => point[1])),
  ];
  const [low, high] = extent(chart.log ? values.map(Math.log10) : values);
  const plot = new Plot({
    width: 590,
    height: 230,
    x: { label: "time (s)", range: [0, duration || 1] },
    y: {
      label: chart.label,
      range: chart.log ? [10 ** low, 10 ** high] : [low, high],
      log: chart.log,
    },
  });
  const gearEntries = shadeGears(plot, stretches);
  chart.limits.forEach((value) => plot.limit(value));
  // A value is absent at times, as curvature is at rest; the line must not bridge the gap.
  const pointCount = Math.max(...Object.values(series).map((points) => points.length));
  const isGap = (/** @type {Pair} */ from, /** @type {Pair} */ to) =>
    to[0] - from[0] > (6 * duration) / pointCount;
  for (const { points, colour } of [...lines].reverse()) {
    plot.line(points, { class: "series", stroke: colour }, isGap);
  }
  const limitEntry = {
    label: chart.log ? "tolerance" : "limits",
    colour: LIMIT_COLOUR,
    dashed: true,
  };
  plot.legend([
    ...(lines.length > 1 ? lines : []),
    ...(chart.limits.length > 0 ? [limitEntry] : []),
    ...gearEntries,
  ]);

  const cursor = plot.area.appendChild(
    svg("path", { class: "live cursor", stroke: INK, "stroke-width": 0.8 }),
  );
  return {
    element: figure(chart.name, plot.picture, chart.caption),
    plot,
    show: (time) =>
      void fill(cursor, { d: `M${plot.x(time)} ${plot.frame.y}v${plot.frame.height}` }),
  };
}

/** @param {FieldPictures} field */
function phasePlane({ phases, levelName }) {
  const plot = new Plot({
    width: 590,
    height: 330,
    x: { label: "heading error θₑ (°)", range: [-185, 185], ticks: [-180, -90, 0, 90, 180] },
    y: { label: levelName, range: extent(phases.flat().map((point) => point[1])) },
  });
  phases.forEach((points, leg) => {
    const colour = COLOURS[leg % COLOURS.length];
    // The error wraps at ±180°, where the line must break.
    plot.line(
      points,
      { class: "series", stroke: colour },
      (from, to) => Math.abs(to[0] - from[0]) > 180,
    );
    [...points.slice(0, 1), ...points.slice(-1)].forEach(([error, level], end) => {
      const place = { cx: plot.x(error), cy: plot.y(level), r: 3.5 };
      plot.area.append(svg("circle", { ...place, stroke: colour, fill: end ? colour : "#fff" }));
    });
  });
  return figure(
    "phase-plane",
    plot.picture,
    "Phase plane: each leg runs from the open dot to the filled one.",
  );
}
