// A run's series against time: unpacking them, and picking what a chart needs.

/** @typedef {{times: string, series: Record<string, {scale: number, values: string}>}} PackedSeries */
/** @typedef {Record<string, Pair[]>} Series the time and the value, which is NaN where absent */

/**
 * The reverse of `packed` in packed_series.cpp.
 * @param {string} letters
 */
function unpackNumbers(letters) {
  const numbers = [];
  let [steps, difference, weight] = [0, 0, 1];
  for (const letter of letters) {
    if (letter === "!") {
      numbers.push(NaN);
      continue;
    }
    const digit = letter.charCodeAt(0) - "?".charCodeAt(0);
    difference += (digit % 32) * weight;
    weight *= 32;
    if (digit >= 32) continue;
    steps += difference % 2 === 0 ? difference / 2 : -(difference + 1) / 2;
    numbers.push(steps / 1e4);
    [difference, weight] = [0, 1];
  }
  return numbers;
}

/**
 * @param {PackedSeries} packed
 * @returns {Series}
 */
function unpackSeries(packed) {
  const times = unpackNumbers(packed.times);
  return Object.fromEntries(
    Object.entries(packed.series).map(([name, { scale, values }]) => [
      name,
      unpackNumbers(values).map((value, index) => [times[index], scale * Math.sinh(value)]),
    ]),
  );
}

/**
 * The index of the first point later than `time`, or else the number of points.
 * @param {number[][]} points each begins with its time
 * @param {number} time
 */
function indexAfter(points, time) {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (points[middle][0] > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The points within `span` and one on each side. Where there are more than a picture can show,
 * only the extremes of each group are kept.
 * @param {Pair[]} points
 * @param {Pair} span
 * @returns {Pair[]}
 */
function pointsWithin(points, [from, to]) {
  const groups = 700;
  const shown = points.slice(Math.max(indexAfter(points, from) - 1, 0), indexAfter(points, to) + 1);
  const size = Math.ceil(shown.length / groups);
  if (size <= 2) return shown;
  const kept = [shown[0]];
  for (let first = 0; first < shown.length; first += size) {
    const group = shown.slice(first, first + size);
    const present = group.filter((point) => !Number.isNaN(point[1]));
    const low = present.reduce((a, b) => (b[1] < a[1] ? b : a), present[0]);
    const high = present.reduce((a, b) => (b[1] > a[1] ? b : a), present[0]);
    const gap = group.find((point) => Number.isNaN(point[1]));
    kept.push(...group.filter((point) => point === low || point === high || point === gap));
  }
  return [...kept, shown[shown.length - 1]];
}
