// A scenario's map and obstacles, and the vehicle's body, on a view from above.

/**
 * @typedef {object} Obstacles
 * @property {{png: string, pixels: Pair, pixelSize: number, origin: number[]} | null} map
 * @property {{corners: Pair[], radius: number}[]} shapes a circle has one corner, its centre
 * @property {Pair[]} [footprint] the vehicle's; empty for a disc
 */

/**
 * Where the footprint's corners lie.
 * @param {Pair[]} footprint
 * @param {number[]} pose x, y and heading
 * @returns {Pair[]}
 */
function placedCorners(footprint, [x, y, heading]) {
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return footprint.map(([ahead, left]) => [
    x + cos * ahead - sin * left,
    y + sin * ahead + cos * left,
  ]);
}

/**
 * Twice a polygon's area over its perimeter, which is the width of a thin one.
 * @param {number[][]} corners
 */
function thicknessOf(corners) {
  let [area, perimeter] = [0, 0];
  corners.forEach(([x, y], index) => {
    const [nextX, nextY] = corners[(index + 1) % corners.length];
    area += x * nextY - y * nextX;
    perimeter += Math.hypot(nextX - x, nextY - y);
  });
  return Math.abs(area) / perimeter;
}

/**
 * @param {Obstacles | null | undefined} obstacles
 * @param {Plot} plot with the same scale on both axes
 * @param {Pair} corner the position at the frame's lower left
 * @param {number} scale pixels per metre
 * @returns {SVGElement[]}
 */
function obstacleLayers(obstacles, { frame }, corner, scale) {
  if (!obstacles) return [];
  const pixel = (/** @type {number[]} */ [x, y]) => [
    frame.x + scale * (x - corner[0]),
    frame.y + frame.height - scale * (y - corner[1]),
  ];
  // An outline would widen a shape, so only one that is too thin to see gets a full one.
  const solid = (/** @type {number} */ pixels) => ({
    class: "obstacle",
    fill: "#505050",
    stroke: "#505050",
    "stroke-width": pixels > 1.5 ? 0.2 : 1,
  });
  const shapes = obstacles.shapes.map(({ corners, radius }) => {
    const points = corners.map(pixel);
    const [cx, cy] = points[0];
    return corners.length === 1
      ? svg("circle", { ...solid(2 * scale * radius), cx, cy, r: scale * radius })
      : svg("polygon", { ...solid(thicknessOf(points)), points: points.join(" ") });
  });
  if (!obstacles.map) return shapes;

  const { png, pixels, pixelSize, origin } = obstacles.map;
  const side = scale * pixelSize;
  const turn = (-origin[2] * 180) / Math.PI;
  const transform = `translate(${pixel(origin)}) rotate(${turn}) scale(${side} ${-side})`;
  const size = { width: pixels[0], height: pixels[1], transform };
  const image = svg("image", {
    ...size,
    class: "occupancy",
    href: `data:image/png;base64,${png}`,
    style: `mix-blend-mode: darken; image-rendering: ${side > 1 ? "pixelated" : "auto"}`,
  });
  return [image, svg("rect", { ...size, stroke: "#505050", "stroke-width": 1 / side }), ...shapes];
}
