import { get, stationPath } from "../api.js";
import { el } from "../charts/dom.js";
import { replace } from "../replace.js";
import { go } from "../route.js";
import { optionsOf, questionOf, stepsOf } from "./fields.js";

/** @typedef {import("../types.js").Api} Api */
/** @typedef {import("./fields.js").Step} Step */
/** @typedef {import("./fields.js").Limit} Limit */

/** @type {[string, string][]} */
const OPERATORS = [
  ["<", "under"],
  [">", "over"],
];

/**
 * A text box that edits one member of `model`. It is never of type number, which reads "1,5" as 15 in some browsers.
 * @template {string} Key
 * @param {Record<Key, string>} model
 * @param {Key} key
 * @param {Record<string, string>} attributes
 */
function input(model, key, attributes) {
  const box = el("input", { type: "text", autocomplete: "off", name: key, value: model[key], ...attributes });
  box.addEventListener("input", () => (model[key] = box.value));
  return box;
}

/**
 * The same for a list. A value from the address that is not among the choices is added, so that nothing changes unseen.
 * @template {string} Key
 * @param {Record<Key, string>} model
 * @param {Key} key
 * @param {[string, string][]} choices
 * @param {string} label
 */
function select(model, key, choices, label, changed = () => {}) {
  const all = choices.some(([value]) => value === model[key]) ? choices : [...choices, [model[key], model[key]]];
  const options = all.map(([value, text]) => el("option", { value, selected: value === model[key] }, text));
  const list = el("select", { name: key, "aria-label": label }, ...options);
  list.addEventListener("change", () => {
    model[key] = list.value;
    changed();
  });
  return list;
}

/** @param {string} place Which mistakes belong here: the parameter, step and limit. @param {Node} control */
function field(place, /** @type {string} */ label, control) {
  return el("div", { "data-field": place }, el("label", {}, el("span", {}, label), control));
}

/** The form for one question. It outlives the page's refreshes, so that nothing typed is lost. */
export class JobForm {
  element = el("form", { class: "job-form", novalidate: true });

  /** @param {import("../types.js").Context} context @param {Api["JobForm"]} choices */
  constructor(context, choices) {
    /** @type {import("../types.js").Context} */
    this.context = context;
    /** @type {Api["JobForm"]} */
    this.choices = choices;
    this.question = /** @type {Record<string, string>} */ (questionOf(context.route.options));
    this.steps = this.question.when ? stepsOf(this.question) : [this.newStep()];
    for (const limit of this.steps.flatMap((step) => step.limits)) limit.unit ||= this.ownUnit(limit.quantity);
    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    this.draw();
  }

  /** @param {string} quantity */
  ownUnit(quantity) {
    const unit = this.context.about.quantities.find(({ name }) => name === quantity)?.unit ?? "";
    return this.choices.quantities.some(({ name }) => name === quantity) ? unit : "";
  }

  /** A limit on the first quantity that the step lacks. @param {Limit[]} others @returns {Limit} */
  newLimit(others) {
    const { quantities } = this.choices;
    const offered = quantities.find(({ name }) => others.every(({ quantity }) => quantity !== name)) ?? quantities[0];
    this.prepare(offered.name);
    return { quantity: offered.name, operator: "<", value: "", unit: offered.units[0] };
  }

  /** @returns {Step} */
  newStep() {
    return { name: "", limits: [this.newLimit([])], duration: "", contingency: "", daylight: false };
  }

  /** The daemon fits a quantity's past errors when it is first asked. Asking now has that done while the user types. */
  prepare(/** @type {string} */ quantity) {
    const model = this.choices.quantities.find(({ name }) => name === quantity)?.model;
    if (model) get("Forecast", stationPath(this.context, "forecast"), { model, quantity }).catch(() => {});
  }

  submit() {
    const { activity, name, alpha, day, last_day } = this.question;
    /** @type {Record<string, string>} */
    const job = activity ? { activity } : { name, alpha, ...optionsOf(this.steps) };
    go({ ...questionOf({}), id: this.context.station, ...job, day, last_day: day && last_day });
    scrollTo(0, 0);
  }

  /** @param {string} text @param {() => void} change @param {string} [label] */
  button(text, change, label) {
    const button = el("button", { type: "button", "aria-label": label }, text);
    button.addEventListener("click", () => {
      change();
      this.draw();
    });
    return button;
  }

  /** @param {Step} step @param {Limit} limit @param {string} place */
  limitRow(step, limit, place) {
    const { quantities } = this.choices;
    const unitsOf = () => quantities.find(({ name }) => name === limit.quantity)?.units ?? [];
    const remove = () => step.limits.splice(step.limits.indexOf(limit), 1);
    const quantityChanged = () => {
      limit.unit = unitsOf()[0] ?? "";
      this.prepare(limit.quantity);
      this.draw();
    };
    return el(
      "div",
      { class: "limit", "data-field": place },
      select(
        limit,
        "quantity",
        quantities.map(({ name, label }) => [name, label]),
        "Quantity",
        quantityChanged,
      ),
      select(limit, "operator", OPERATORS, "Under or over"),
      // A decimal keypad may lack the minus that a tide needs.
      input(limit, "value", {
        "aria-label": "Limit",
        inputmode: limit.quantity === "water_level_m" ? "text" : "decimal",
      }),
      select(
        limit,
        "unit",
        unitsOf().map((unit) => [unit, unit]),
        "Unit",
      ),
      step.limits.length > 1 && this.button("✕", remove, "Remove this limit"),
    );
  }

  /** @param {Step} step @param {number} index */
  stepFields(step, index) {
    const several = this.steps.length > 1;
    const daylight = el("input", { type: "checkbox", name: "daylight", checked: step.daylight });
    daylight.addEventListener("change", () => (step.daylight = daylight.checked));
    return el(
      "fieldset",
      { "data-field": `when ${index}` },
      el("legend", {}, several ? `Step ${index + 1}` : "Limits and time"),
      (several || step.name) && field(`step ${index}`, "Name of the step", input(step, "name", {})),
      ...step.limits.map((limit, place) => this.limitRow(step, limit, `when ${index} ${place}`)),
      el(
        "div",
        { class: "pair" },
        field(`duration ${index}`, "Duration (hours)", input(step, "duration", { inputmode: "decimal" })),
        field(`contingency ${index}`, "Contingency (hours)", input(step, "contingency", { inputmode: "decimal" })),
      ),
      el("div", { "data-field": `daylight ${index}` }, el("label", { class: "check" }, daylight, "Only in daylight")),
      el(
        "div",
        { class: "row" },
        this.button("Add a limit", () => step.limits.push(this.newLimit(step.limits))),
        several && this.button("Remove the step", () => this.steps.splice(index, 1)),
      ),
    );
  }

  ownJobFields() {
    const { question, steps, choices } = this;
    return [
      ...steps.map((step, index) => this.stepFields(step, index)),
      steps.length < choices.most_steps && this.button("Add a step", () => steps.push(this.newStep())),
      el(
        "div",
        { class: "pair" },
        field("name", "Name of the job", input(question, "name", { placeholder: "optional" })),
        field(
          "alpha",
          "Alpha (safety margin)",
          input(question, "alpha", { inputmode: "decimal", placeholder: String(choices.alpha) }),
        ),
      ),
    ];
  }

  draw() {
    const { question, choices } = this;
    const redraw = () => this.draw();
    /** @type {[string, string][]} */
    const days = choices.days.map(({ date, label }) => [date, label]);
    /** @type {[string, string][]} */
    const jobs = choices.activities.map((name) => [name, name]);
    const later = days.filter(([date]) => date > question.day);
    const dayChanged = () => {
      if (question.last_day <= question.day) question.last_day = "";
      this.draw();
    };
    replace(this.element, [
      field("activity", "Job", select(question, "activity", [["", "A new job"], ...jobs], "Job", redraw)),
      el(
        "div",
        { class: "pair" },
        field("day", "Start on", select(question, "day", [["", "The next days"], ...days], "Start on", dayChanged)),
        question.day &&
          field("last_day", "Or up to", select(question, "last_day", [["", "Only that day"], ...later], "Or up to")),
      ),
      ...(question.activity ? [] : this.ownJobFields()),
      el("button", { type: "submit", class: "primary" }, "Can we do it?"),
    ]);
  }

  /** Puts each mistake beside its field, or beside the nearest that there is. @param {Api["Mistake"][]} mistakes */
  showMistakes(mistakes) {
    mistakes.forEach(({ parameter, step, limit, error }, index) => {
      const places = [`${parameter} ${step} ${limit}`, `${parameter} ${step}`, parameter, "activity"];
      const beside = places.map((place) => this.element.querySelector(`[data-field="${place}"]`)).find(Boolean);
      beside?.append(el("p", { class: "mistake", id: `mistake-${index}` }, error));
      const control = beside?.querySelector("input") ?? beside?.querySelector("select");
      control?.setAttribute("aria-invalid", "true");
      control?.setAttribute("aria-describedby", `mistake-${index}`);
    });
    // By then the form is in the page.
    setTimeout(() => /** @type {HTMLElement | null} */ (this.element.querySelector("[aria-invalid]"))?.focus());
  }
}
