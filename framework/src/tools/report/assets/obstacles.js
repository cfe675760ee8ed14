// A scenario's map and obstacles, on a view from above.

/**
 * @typedef {object} Obstacles
 * @property {{png: string, pixels: Pair, pixelSize: number, origin: number[]} | null} map
 * @property {{corners: Pair[], radius: number}[]} shapes a circle has one corner, its centre
 */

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
  const solid = { class: "obstacle", fill: "#505050", stroke: "#505050" };
  const shapes = obstacles.shapes.map(({ corners, radius }) => {
    const [cx, cy] = pixel(corners[0]);
    return corners.length === 1
      ? svg("circle", { ...solid, cx, cy, r: scale * radius })
      : svg("polygon", { ...solid, points: corners.map(pixel).join(" ") });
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
