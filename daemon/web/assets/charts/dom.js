/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Makes an element. Strings become text and are never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | boolean | undefined>} [attributes] A false one is left out.
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value || value === "") element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}

/** @param {number | null | undefined} value @param {number} decimals */
export function fixed(value, decimals) {
  return typeof value === "number" ? value.toFixed(decimals) : "–";
}

/** @param {string} title @param {Child[]} children */
export function panel(title, ...children) {
  return el("section", { class: "panel" }, el("h2", {}, title), ...children);
}

/**
 * On a phone, a table of figures scrolls sideways, and one that is mostly words is stacked row by row.
 * @param {string[]} headings
 * @param {(Node | string)[][]} rows
 */
export function table(headings, rows) {
  const kinds = headings.map((_, column) => {
    const cells = rows.map((row) => row[column]);
    if (cells.every((cell) => typeof cell === "string" && /^[-–+\d.%]*$/.test(cell))) return "numeric";
    return cells.some((cell) => typeof cell === "string" && cell.length > 60) && "long";
  });
  const wordy = kinds.filter((kind) => kind !== "numeric").length > 2;
  const head = el(
    "tr",
    {},
    ...headings.map((heading, column) => el("th", { scope: "col", class: kinds[column] }, heading)),
  );
  const body = rows.map((row) =>
    el(
      "tr",
      {},
      ...row.map((cell, column) => el("td", { class: kinds[column], "data-heading": headings[column] }, cell)),
    ),
  );
  return el(
    "div",
    { class: "scroll", tabindex: "0" },
    el("table", { class: wordy && "stacked" }, el("thead", {}, head), el("tbody", {}, ...body)),
  );
}
