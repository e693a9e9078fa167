/**
 * Makes an SVG element. Strings become text.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {import("./charts/dom.js").Child[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) {
    if (child) element.append(child);
  }
  return element;
}
