// The pictures of a field that has a level: the phase plane, the level in time, and a cross-section.

/** @typedef {{waypoint: number, points: [error: number | null, level: number, time: number][]}} Phase */
/** @typedef {Look & {label: string, phases: Phase[]}} PhaseGroup legs that share a legend entry */

/**
 * The level against time, with a break between legs.
 * @param {Phase[]} phases
 * @returns {Pair[]}
 */
function levelSeries(phases) {
  return phases.flatMap(({ points }) => [
    ...points.map(([, level, time]) => /** @type {Pair} */ ([time, level])),
    ...points.slice(-1).map(([, , time]) => /** @type {Pair} */ ([time, NaN])),
  ]);
}

/**
 * @param {string} levelName
 * @param {PhaseGroup[]} groups
 */
function phasePlane(levelName, groups) {
  const levels = groups.flatMap(({ phases }) => levelSeries(phases).map((point) => point[1]));
  const plot = new Plot({
    width: 590,
    height: 330,
    x: { label: "heading error θₑ (°)", range: [-185, 185], ticks: [-180, -90, 0, 90, 180] },
    y: { label: levelName, range: extent(levels) },
  });
  for (const group of groups) {
    for (const phase of group.phases) {
      const moving = phase.points.filter(([error]) => error !== null);
      const points = moving.map(([error, level]) => /** @type {Pair} */ ([Number(error), level]));
      // The error wraps at ±180°, where the line must break.
      plot.line(
        points,
        { class: "series", ...strokeOf(group) },
        (from, to) => Math.abs(to[0] - from[0]) > 180,
      );
      [...points.slice(0, 1), ...points.slice(-1)].forEach(([error, level], end) => {
        const place = { cx: plot.x(error), cy: plot.y(level), r: 3.5, stroke: group.colour };
        plot.area.append(svg("circle", { ...place, fill: end ? group.colour : "#fff" }));
      });
    }
  }
  plot.legendBelow(groups);
  return figure(
    "phase-plane",
    plot.picture,
    "Phase plane: each leg runs from the open dot to the filled one.",
  );
}

/**
 * One group for each waypoint. Colours run out, so further waypoints share one grey entry.
 * @param {RunData} data
 * @returns {PhaseGroup[]}
 */
function phasesByWaypoint(data) {
  const { phases } = data.field;
  const waypoints = [...new Set(phases.map((phase) => phase.waypoint))];
  const named = waypoints.slice(0, 2 * COLOURS.length);
  const groups = named.map((waypoint, index) => ({
    ...lookOf(index),
    label: `to ${waypointTitle(data, waypoint)}`,
    phases: phases.filter((phase) => phase.waypoint === waypoint),
  }));
  const rest = phases.filter((phase) => !named.includes(phase.waypoint));
  if (rest.length === 0) return groups;
  return [...groups, { colour: LIMIT_COLOUR, label: "later legs", phases: rest }];
}

/**
 * @param {string} levelName
 * @param {(Look & {label: string, rows: number[][]})[]} sections as `cross_section_json` gives them
 */
function crossSectionFigures(levelName, sections) {
  const rows = sections.flatMap((section) => section.rows);
  if (rows.length < 2) return [];
  const draw = (/** @type {string} */ label, /** @type {number[]} */ columns) => {
    const plot = new Plot({
      width: 590,
      height: 260,
      x: {
        label: levelName,
        range: extent(
          rows.map((row) => row[0]),
          0.01,
        ),
      },
      y: { label, range: extent(rows.flatMap((row) => columns.map((column) => row[column]))) },
    });
    for (const section of sections) {
      columns.forEach((column, index) =>
        plot.line(
          section.rows.map((row) => [row[0], row[column]]),
          {
            class: "series",
            ...strokeOf(section),
            ...(index ? { "stroke-dasharray": "5 4" } : {}),
          },
        ),
      );
    }
    if (sections.length > 1) plot.legendBelow(sections);
    return plot;
  };
  const parts = draw("part of the direction", [1, 2]);
  parts.legend([
    { label: "along the goal's heading", colour: INK },
    { label: "towards higher levels", colour: INK, dashed: true },
  ]);
  const where = "on the line through the first goal, at right angles to its heading.";
  return [
    figure("section-direction", parts.picture, `The field's direction ${where}`),
    figure("section-curvature", draw("κ (1/m)", [3]).picture, `The field's curvature ${where}`),
  ];
}
