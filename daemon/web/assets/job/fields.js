/**
 * A job lies in the address as the API takes it: `when=hm0_m < 2|hm0_m < 4 ft&duration=3|4`, with `|` between steps.
 * The form only takes that text apart and puts it together. The daemon alone judges it.
 * @typedef {{quantity: string, operator: string, value: string, unit: string}} Limit
 * @typedef {{name: string, limits: Limit[], duration: string, contingency: string, daylight: boolean}} Step
 */

const FIELDS = ["activity", "name", "step", "when", "duration", "contingency", "daylight", "alpha", "day", "last_day"];

/** The options that make up the question, each present. @param {Record<string, string>} options */
export function questionOf(options) {
  return Object.fromEntries(FIELDS.map((name) => [name, options[name] ?? ""]));
}

/** @param {string} text @returns {Limit} */
function limitOf(text) {
  const parts = text.trim().match(/^(\w+)\s*(<=|>=|<|>|in\b)\s*(.*?)([a-z/]*)$/i);
  const [, quantity, operator, value, unit] = parts ?? ["", "hm0_m", "<", text, ""];
  return { quantity: quantity.toLowerCase(), operator, value: value.trim(), unit };
}

/** @param {Record<string, string>} question @returns {Step[]} */
export function stepsOf(question) {
  const part = (/** @type {string} */ name, /** @type {number} */ index) => question[name].split("|")[index] ?? "";
  return question.when.split("|").map((when, index) => ({
    name: part("step", index),
    limits: when.split(/\sand\s/i).map(limitOf),
    duration: part("duration", index),
    contingency: part("contingency", index),
    daylight: /^\s*(yes|true)\s*$/i.test(part("daylight", index)),
  }));
}

/** @param {Step[]} steps */
export function optionsOf(steps) {
  const joined = (/** @type {(step: Step) => string} */ text) =>
    steps.some(text) ? steps.map((step) => text(step).replaceAll("|", "/").trim()).join("|") : "";
  const limitText = (/** @type {Limit} */ { quantity, operator, value, unit }) =>
    `${quantity} ${operator} ${value.trim()} ${unit}`.trim();
  return {
    step: joined((step) => step.name),
    when: joined((step) => step.limits.map(limitText).join(" and ")),
    duration: joined((step) => step.duration),
    contingency: joined((step) => step.contingency),
    daylight: joined((step) => (step.daylight ? "yes" : "")),
  };
}
