// Elements, tables and numbers. Text always enters the page as text nodes, never as markup.

/** @typedef {Record<string, string | number>} Attributes */

/** In SI units or degrees, anything smaller comes from rounding. */
const ROUNDING_NOISE = 1e-9;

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
  const size = Math.abs(value);
  if (size < ROUNDING_NOISE) return "0";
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
 * A box that names what has changed since the records were made. It is empty if nothing has.
 * @param {string} lead
 * @param {string[]} changes
 * @param {string} consequence
 */
function changeNotice(lead, changes, consequence) {
  if (changes.length === 0) return [];
  const list = html("ul", {}, ...changes.map((change) => html("li", {}, change)));
  return [html("div", { class: "changes", role: "alert" }, html("b", {}, lead), list, consequence)];
}

/**
 * Cut in the middle, since long names often differ only at their ends.
 * @param {string} name
 * @param {number} most letters
 */
function shortened(name, most) {
  const letters = [...name];
  if (letters.length <= most) return name;
  const tail = Math.floor(most / 2);
  return `${letters.slice(0, most - tail - 1).join("")}…${letters.slice(-tail).join("")}`;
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
