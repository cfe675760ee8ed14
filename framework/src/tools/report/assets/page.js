// Elements, tables and numbers. Text always enters the page as text nodes, never as markup.

/** @typedef {Record<string, string | number>} Attributes */

/** @returns {any} */
function pageData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "null");
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @param {number | null} value
 * @param {number} digits significant
 */
function formatNumber(value, digits = 4) {
  if (value === null || !Number.isFinite(value)) return "–";
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size < 1e-4) return value.toExponential(1).replaceAll("-", "−");
  return (size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits)).replace(
    "-",
    "−",
  );
}

/**
 * "T_d" with its subscript.
 * @param {string} symbol
 */
function symbolText(symbol) {
  const [base, subscript = ""] = symbol.split("_");
  return html("span", {}, html("i", {}, base), html("sub", {}, subscript));
}

/**
 * @param {(Node | string)[]} headings
 * @param {(Node | string)[][]} rows
 */
function table(headings, rows) {
  const head = html("tr", {}, ...headings.map((heading) => html("th", {}, heading)));
  const body = rows.map((row) => html("tr", {}, ...row.map((cell) => html("td", {}, cell))));
  return html(
    "div",
    { class: "scroll" },
    html("table", {}, html("thead", {}, head), html("tbody", {}, ...body)),
  );
}

/**
 * A picture as an SVG file, less the parts of class "live", which only serve playback.
 * @param {SVGSVGElement} picture
 */
function standalone(picture) {
  const copy = /** @type {SVGSVGElement} */ (picture.cloneNode(true));
  copy.querySelectorAll(".live").forEach((part) => part.remove());
  return new XMLSerializer().serializeToString(copy);
}

/**
 * A picture with its caption, and a button that saves it.
 * @param {string} name the element's id, and the saved file's name
 * @param {SVGSVGElement} picture
 * @param {string} caption
 */
function figure(name, picture, caption) {
  const save = html("button", { type: "button" }, "Save SVG");
  save.onclick = () => {
    const file = new Blob([standalone(picture)], { type: "image/svg+xml" });
    html("a", { href: URL.createObjectURL(file), download: `${name}.svg` }).click();
  };
  fill(picture, { role: "img", "aria-label": caption });
  return html(
    "figure",
    { id: name },
    picture,
    html("figcaption", {}, html("span", {}, caption), save),
  );
}
