import { el } from "./charts/dom.js";
import { go, linkTo } from "./route.js";

/**
 * A drop-down list that sets one option of the address.
 * @param {import("./types.js").Context} context
 * @param {string} name
 * @param {string} label
 * @param {[string, string][]} choices Value and text; the first is the default.
 */
export function choice(context, name, label, choices, { bare = false } = {}) {
  const chosen = context.route.options[name];
  const list = el(
    "select",
    { "aria-label": label },
    ...choices.map(([value, text]) => el("option", { value, selected: value === chosen }, text)),
  );
  list.addEventListener("change", () => go({ [name]: list.value }));
  return bare ? list : el("label", {}, label, list);
}

/**
 * @param {string} text
 * @param {Record<string, string>} changes To the address.
 */
export function button(text, changes, current = false) {
  return el("a", { class: "button", href: linkTo(changes), "aria-current": current && "true" }, text);
}

/**
 * Steps through a list that is too long for one page.
 * @param {import("./types.js").Context} context
 * @param {number} size
 * @param {number} total
 */
export function pager(context, size, total) {
  const offset = Number(context.route.options.offset ?? 0);
  return (
    total > size &&
    el(
      "p",
      { class: "row" },
      offset > 0 && button("Previous", { offset: String(Math.max(0, offset - size)) }),
      el("span", { class: "muted" }, `${offset + 1} to ${Math.min(total, offset + size)} of ${total}`),
      offset + size < total && button("Next", { offset: String(offset + size) }),
    )
  );
}
