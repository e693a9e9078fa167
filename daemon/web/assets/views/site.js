import { getSlow, Refusal, stationPath } from "../api.js";
import { chartCard } from "../charts/card.js";
import { el, panel, table } from "../charts/dom.js";
import { button } from "../controls.js";
import { go } from "../route.js";

/** @param {string} kind @param {string[]} sentences */
const paragraphs = (kind, sentences) => sentences.map((sentence) => el("p", { class: kind }, sentence));

/**
 * A box that sets one option of the address.
 * @param {string} name
 * @param {string} label
 * @param {string | undefined} value
 * @param {string} placeholder What applies while the box is empty.
 */
function box(name, label, value, placeholder) {
  const input = el("input", { type: "text", size: "12", value, placeholder });
  input.addEventListener("change", () => go({ [name]: input.value.trim() }));
  return el("label", { class: "row" }, label, input);
}

/**
 * The options of the address that apply to the topic, and the controls that set them.
 * @param {string} topic
 * @param {Record<string, string>} options
 */
function topicOptions(topic, { method, years, threshold }) {
  if (topic !== "extremes" && topic !== "contours") return { query: {}, controls: null };
  const peaks = topic === "extremes" && method === "pot";
  const controls = el(
    "div",
    { class: "row" },
    topic === "extremes" && button("Annual maxima", { method: "", threshold: "" }, !peaks),
    topic === "extremes" && button("Peaks over threshold", { method: "pot" }, peaks),
    box("years", "Return periods (years)", years, peaks ? "1,10,50,100" : "50,100"),
    peaks && box("threshold", "Threshold (m)", threshold, "99th percentile"),
  );
  return { query: peaks ? { method, years, threshold } : { years }, controls };
}

/** @type {import("../types.js").View} */
export const site = {
  label: "Site",
  ofStation: true,
  still: true,

  async content(context) {
    const { topic = "climate", source: model } = context.route.options;
    const { query, controls } = topicOptions(topic, context.route.options);
    const path = stationPath(context, `assessment/${encodeURIComponent(topic)}`);
    let page;
    try {
      page = await getSlow(context, "Assessment", path, { model, ...query });
    } catch (error) {
      if (!(error instanceof Refusal) || !controls) throw error;
      // The controls stay, so that a mistyped value can be corrected.
      return [controls, el("p", { class: "empty" }, error.message)];
    }
    const charts = /** @type {import("../charts/spec.js").Chart[]} */ (page.charts);
    return [
      el(
        "nav",
        { class: "row topics", "aria-label": "Topics" },
        ...page.topics.map(({ name, title }) => button(title, { topic: name }, name === page.topic)),
      ),
      page.hindcasts.length > 0 &&
        el(
          "nav",
          { class: "row", "aria-label": "Record" },
          button("Buoy", { source: "" }, !model),
          ...page.hindcasts.map((name) => button(`Hindcast of ${name}`, { source: name }, name === model)),
        ),
      controls,
      el(
        "div",
        {},
        el("h1", {}, page.title),
        page.basis && el("p", { class: "muted" }, page.basis),
        el("p", {}, page.summary.join(" ")),
        ...paragraphs("caution", page.warnings),
      ),
      page.missing && el("p", { class: "panel empty" }, `Not assessed: ${page.missing.replaceAll("`", "")}.`),
      el("div", { class: "grid" }, ...charts.map((chart) => chartCard(chart, { zone: "UTC" }))),
      ...page.tables.map(({ title, headings, rows }) => panel(title, table(headings, rows))),
      el("div", {}, ...paragraphs("muted", [...page.notes, page.method])),
    ];
  },
};
