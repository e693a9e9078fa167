/**
 * Gives `parent` new children. One that it has already stays untouched, so a form keeps what is being typed. Of the
 * others, those that take the place of a focused or scrolled one inherit that.
 * @param {HTMLElement} parent
 * @param {import("./charts/dom.js").Child[]} children
 */
export function replace(parent, children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  const stops = () => [...parent.querySelectorAll("a, button, select, input, [tabindex]")];
  const scrollers = () => [...parent.querySelectorAll(".scroll")];
  const place = focused ? stops().indexOf(focused) : -1;
  const scrolled = scrollers().map((each) => each.scrollLeft);

  const nodes = children.flatMap((child) => (!child ? [] : typeof child === "string" ? new Text(child) : child));
  for (const old of [...parent.childNodes]) {
    if (!nodes.includes(old)) old.remove();
  }
  nodes.forEach((node, index) => {
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index] ?? null);
  });

  scrollers().forEach((each, index) => {
    if (scrolled[index]) each.scrollLeft = scrolled[index];
  });
  const next = stops()[place];
  if (document.activeElement !== focused && next instanceof HTMLElement) next.focus({ preventScroll: true });
}
