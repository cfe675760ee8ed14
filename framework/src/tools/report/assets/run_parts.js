// A run's data, and what a run's page and an overlay both say about it.

/** @typedef {{name: string, symbol: string, unit: string, value: number}} Metric */
/**
 * @typedef {object} RunSummary
 * @property {string} outcome
 * @property {string} reason
 * @property {string[]} warnings
 * @property {boolean} estimated
 * @property {Metric[]} metrics
 * @property {[waypoint: number, time: number, position: number, heading: number, approaches: number][]} arrivals
 * @property {Pair} finalError in m and degrees
 * @property {number} arrivalCount
 * @property {number} ticks
 * @property {number} missedTicks
 * @property {number[]} latency p50, p99 and the maximum, in s
 */
/**
 * @typedef {object} RunFacts
 * @property {string} name
 * @property {string} setup
 * @property {string} scenario
 * @property {RunSummary | null} summary
 * @property {RunLimits} limits
 * @property {PackedSeries} packed
 * @property {Series} series filled in by `unpackRun`
 * @property {{column: string, label: string, caption: string}[]} columnCharts
 * @property {string[]} changes of plugins and files, since the run
 * @property {Metric[]} figures the settling times and the loops' averages
 * @property {LiveData | null} live
 * @property {Loops | null} loops
 * @property {number[][]} crossSection
 */
/** @typedef {MapData & RunFacts} RunData */

/**
 * @template {RunData} Run
 * @param {Run} data
 * @returns {Run}
 */
function unpackRun(data) {
  const series = unpackSeries(data.packed);
  const levels = levelSeries(data.field.phases);
  if (levels.length > 0) series[LEVEL_SERIES] = levels;
  return { ...data, series };
}

/**
 * @param {MapData} data
 * @param {number} index
 */
function waypointName(data, index) {
  return data.waypointNames[index] ?? String(index);
}

/**
 * @param {MapData} data
 * @param {number} index
 */
function waypointTitle(data, index) {
  return data.waypointNames[index] ?? `waypoint ${index}`;
}

/** @param {RunData} data */
function outcomeBadge({ summary }) {
  const outcome = summary?.outcome ?? "incomplete";
  const good = ["arrived", "completed"].includes(outcome);
  return html("span", { class: good ? "badge good" : "badge" }, outcome);
}

/**
 * With angles in degrees.
 * @param {RunData} data
 * @returns {Metric[]}
 */
function metricsOf({ summary, figures }) {
  return [...(summary?.metrics ?? []), ...figures].map((metric) =>
    metric.unit === "rad"
      ? { ...metric, unit: "°", value: (metric.value * 180) / Math.PI }
      : metric,
  );
}

/**
 * A count has no decimals.
 * @param {number | null} value
 */
function metricText(value) {
  return Number.isInteger(value) ? String(value) : formatNumber(value);
}

const AFTER_A_CHANGE =
  "The path, the charts and the metrics are from the run. The streamlines, the field's level and " +
  "the map are drawn from the present files, and may not be those that the run had.";
