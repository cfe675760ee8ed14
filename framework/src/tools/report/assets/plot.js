// Axes and lines in SVG. Styles are attributes, so that a saved picture stands alone.

/** @typedef {[number, number]} Pair */
/** @typedef {{label: string, range: Pair, log?: boolean, ticks?: number[]}} Axis */
/** @typedef {{colour: string, dashes?: string}} Look */

const INK = "#1c2430";
const LIMIT_COLOUR = "#8a94a1";
const BAND_OPACITY = 0.2;
/** Okabe and Ito's, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/** About how wide a letter of a label is, in pixels. */
const LETTER_WIDTH = 6.8;

/**
 * The colours, and then the colours again with dashes.
 * @param {number} index
 * @returns {Look}
 */
function lookOf(index) {
  const dashes = ["none", "7 3", "2 3"][Math.floor(index / COLOURS.length) % 3];
  return { colour: COLOURS[index % COLOURS.length], dashes };
}

/** @param {Look} look */
function strokeOf({ colour, dashes = "none" }) {
  return { stroke: colour, "stroke-dasharray": dashes };
}

/**
 * From dark blue to yellow, through points of the viridis scale.
 * @param {number} share from 0 to 1
 */
function heatColour(share) {
  const stops = [
    [68, 1, 84],
    [59, 82, 139],
    [33, 145, 140],
    [94, 201, 98],
    [236, 215, 30],
  ];
  const place = Math.min(Math.max(share, 0), 1) * (stops.length - 1);
  const index = Math.min(Math.floor(place), stops.length - 2);
  const mixed = stops[index].map(
    (low, part) => low + (stops[index + 1][part] - low) * (place - index),
  );
  return `rgb(${mixed.map(Math.round).join(",")})`;
}

/**
 * The span of `values`, widened by `margin` of itself on each side. Values that differ only by
 * rounding count as equal.
 * @param {number[]} values
 * @returns {Pair}
 */
function extent(values, margin = 0.06) {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const low = finite.reduce((a, b) => Math.min(a, b));
  const high = finite.reduce((a, b) => Math.max(a, b));
  const size = Math.max(-low, high);
  if (size < ROUNDING_NOISE) return [-1, 1];
  const room = high - low > ROUNDING_NOISE * size ? margin * (high - low) : size / 10;
  return [low - room, high + room];
}

/**
 * About `count` round values within the axis.
 * @param {Axis} axis
 * @param {number} count
 */
function ticksOf(axis, count) {
  if (axis.ticks) return axis.ticks;
  const [least, most] = [Math.min(...axis.range), Math.max(...axis.range)];
  if (axis.log && most < 5 * least) return ticksOf({ ...axis, log: false }, count);
  const [low, high] = axis.log ? [least, most].map(Math.log10) : [least, most];
  if (axis.log && high - low < 2.2) {
    return [0, 1, 2, 3]
      .flatMap((decade) => [1, 2, 5].map((factor) => factor * 10 ** (Math.floor(low) + decade)))
      .filter((tick) => tick >= least && tick <= most);
  }
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const round = decade * ([1, 2, 5].find((factor) => factor * decade >= rough / 1.3) ?? 10);
  const step = axis.log ? Math.ceil(round) : round;
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 50);
  return Array.from({ length }, (_, index) => (first + index) * step).map((tick) =>
    axis.log ? 10 ** tick : tick,
  );
}

/** @param {number} value */
function tickText(value) {
  const tiny = value !== 0 && Math.abs(value) < 1e-4;
  const exact = Number(value.toPrecision(12));
  return (tiny ? exact.toExponential() : String(exact)).replaceAll("-", "−");
}

/**
 * @param {Axis} axis
 * @param {number} from the pixel of the range's first end
 * @param {number} to
 * @returns {(value: number) => number}
 */
function scaleOf(axis, from, to) {
  const warp = (/** @type {number} */ value) =>
    axis.log ? Math.log10(Math.max(value, 1e-30)) : value;
  const [low, high] = axis.range.map(warp);
  return (value) =>
    Math.round(10 * (from + ((warp(value) - low) / (high - low)) * (to - from))) / 10;
}

let plotCount = 0;

/** A frame with axes. What is appended to `area` is clipped to the frame. */
class Plot {
  /** @param {{width: number, height: number, x: Axis, y: Axis, left?: number, right?: number, top?: number, bottom?: number}} layout */
  constructor({ width, height, x, y, left = 62, right = 12, top = 22, bottom = 40 }) {
    this.frame = { x: left, y: top, width: width - left - right, height: height - top - bottom };
    this.labelLine = height - 5;
    const clip = `clip${plotCount++}`;
    this.axes = svg("g");
    this.area = svg("g", {
      "clip-path": `url(#${clip})`,
      fill: "none",
      "stroke-linejoin": "round",
    });
    this.picture = svg(
      "svg",
      {
        viewBox: `0 0 ${width} ${height}`,
        "font-family": "Helvetica, Arial, sans-serif",
        "font-size": 13,
        fill: INK,
      },
      svg("rect", { width, height, fill: "#fff" }),
      svg("clipPath", { id: clip }, svg("rect", this.frame)),
      this.axes,
      this.area,
      svg("rect", { ...this.frame, fill: "none", stroke: INK, "stroke-width": 0.8 }),
    );
    this.x = this.y = (/** @type {number} */ value) => value;
    this.setAxes(x, y);
  }

  /**
   * @param {Axis} x
   * @param {Axis} y
   */
  setAxes(x, y) {
    const { x: left, y: top, width, height } = this.frame;
    const bottom = top + height;
    this.x = scaleOf(x, left, left + width);
    this.y = scaleOf(y, bottom, top);
    const grid = { stroke: "#eceff3" };
    const centred = { "text-anchor": "middle" };
    this.axes.replaceChildren(
      svg("text", { ...centred, x: left + width / 2, y: this.labelLine }, x.label),
      svg(
        "text",
        { ...centred, transform: `translate(14 ${top + height / 2}) rotate(-90)` },
        y.label,
      ),
    );
    for (const tick of ticksOf(x, width / 95)) {
      this.axes.append(
        svg("path", { ...grid, d: `M${this.x(tick)} ${top}V${bottom}` }),
        svg("text", { ...centred, x: this.x(tick), y: bottom + 17 }, tickText(tick)),
      );
    }
    for (const tick of ticksOf(y, Math.max(4, height / 80))) {
      this.axes.append(
        svg("path", { ...grid, d: `M${left} ${this.y(tick)}h${width}` }),
        svg("text", { "text-anchor": "end", x: left - 6, y: this.y(tick) + 4 }, tickText(tick)),
      );
    }
  }

  /**
   * @param {Pair[]} points a NaN leaves a gap
   * @param {Attributes} style
   * @param {(from: Pair, to: Pair) => boolean} breaks whether to lift the pen between two points
   */
  line(points, style, breaks = () => false) {
    const absent = (/** @type {number} */ index) =>
      index < 0 || Number.isNaN(points[index][0] + points[index][1]);
    const pen = (/** @type {number} */ index) =>
      absent(index - 1) || breaks(points[index - 1], points[index]) ? "M" : "L";
    const d = points
      .map(([x, y], index) => (absent(index) ? "" : `${pen(index)}${this.x(x)} ${this.y(y)}`))
      .join("");
    return this.area.appendChild(svg("path", { d, "stroke-width": 1.4, ...style }));
  }

  /**
   * A dashed line across the frame.
   * @param {number} value
   */
  limit(value) {
    const d = `M${this.frame.x} ${this.y(value)}h${this.frame.width}`;
    return this.area.appendChild(
      svg("path", { class: "limit", d, stroke: LIMIT_COLOUR, "stroke-dasharray": "5 4" }),
    );
  }

  /**
   * In a row above the frame.
   * @param {{label: string, colour: string, dashed?: boolean, band?: boolean}[]} entries
   */
  legend(entries) {
    let x = this.frame.x;
    for (const { label, colour, dashed, band } of entries) {
      const dashes = dashed ? "5 4" : "none";
      this.picture.append(
        svg("path", {
          d: `M${x} 10h23`,
          stroke: colour,
          "stroke-width": dashed ? 1 : 2,
          "stroke-dasharray": dashes,
          ...(band ? { "stroke-width": 12, opacity: BAND_OPACITY } : {}),
        }),
        svg("text", { x: x + 28, y: 14 }, label),
      );
      x += 46 + LETTER_WIDTH * label.length;
    }
  }

  /**
   * In as many rows as it takes, for which the picture is lengthened.
   * @param {(Look & {label: string})[]} entries
   */
  legendBelow(entries) {
    const { width, height } = this.picture.viewBox.baseVal;
    const legend = this.picture.appendChild(svg("g", { class: "legend" }));
    let [x, y] = [14, height + 15];
    for (const entry of entries) {
      const label = shortened(entry.label, Math.floor((width - 46) / LETTER_WIDTH));
      const length = 28 + LETTER_WIDTH * label.length;
      if (x > 14 && x + length > width) [x, y] = [14, y + 18];
      legend.append(
        svg("path", { d: `M${x} ${y - 4}h23`, "stroke-width": 2.5, ...strokeOf(entry) }),
        svg("text", { x: x + 28, y }, label),
      );
      x += length + 14;
    }
    fill(this.picture, { viewBox: `0 0 ${width} ${y + 7}` });
    fill(this.picture.children[0], { height: y + 7 });
  }

  /**
   * Where a pointer event fell, in the picture's own pixels.
   * @param {MouseEvent} event
   */
  pixelOf(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(
      this.picture.getScreenCTM()?.inverse(),
    );
  }
}

/**
 * Breaks after spaces and punctuation where it can.
 * @param {string} text
 * @param {number} most letters on a line
 */
function wrapped(text, most) {
  const pieces = text.match(new RegExp(`.{1,${most}}$|.{0,${most - 1}}[ ,/_]|.{${most}}`, "gu"));
  return pieces ?? [];
}

/**
 * A plot whose x axis has a name at each of 0, 1, 2 and so on. Long names are wrapped, or stood
 * upright if they are many, and the picture grows to hold them.
 * @param {{width: number, height: number, left?: number}} layout
 * @param {string} label
 * @param {string[]} names
 * @param {Axis} y
 */
function categoryPlot({ width, height, left = 62 }, label, names, y) {
  const slot = (width - left - 12) / names.length;
  const letters = Math.floor(slot / LETTER_WIDTH);
  const upright = letters < 8 && names.some((name) => name.length > letters);
  const texts = names.map((name) =>
    upright ? [shortened(name, 28)] : wrapped(shortened(name, 5 * letters), letters),
  );
  const depths = texts.map((lines) =>
    upright ? LETTER_WIDTH * lines[0].length : 15 * lines.length,
  );
  const more = Math.max(0, ...depths.map((depth) => depth - 15));
  /** @type {Axis} */
  const x = { label, range: [-0.5, names.length - 0.5], ticks: [] };
  const plot = new Plot({ width, height: height + more, left, top: 8, bottom: 40 + more, x, y });
  const base = plot.frame.y + plot.frame.height;
  texts.forEach((lines, index) => {
    if (index % Math.ceil(14 / slot) !== 0) return;
    const place = upright
      ? {
          "text-anchor": "end",
          transform: `translate(${plot.x(index) + 4} ${base + 6}) rotate(-90)`,
        }
      : { "text-anchor": "middle", transform: `translate(${plot.x(index)} ${base + 17})` };
    const rows = lines.map((line, row) => svg("tspan", { x: 0, y: 15 * row }, line));
    plot.picture.append(svg("text", { class: "category", ...place }, ...rows));
  });
  return plot;
}
