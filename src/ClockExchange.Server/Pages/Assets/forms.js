import { h, fill, row } from "./dom.js";
import { Refusal } from "./api.js";
import { t } from "./language.js";
import { entries } from "./entries.js";
import { typed } from "./format.js";

const labelled = (label, control, hint) => h("label", {}, h("span", {}, label), control, hint && h("small", {}, hint));

export const field = (label, name, attributes = {}, hint) =>
  labelled(label, h("input", { name, autocomplete: "off", ...attributes }), hint);

export const numberField = (label, name, value, hint, attributes) =>
  field(label, name, { value: typed(value), ...attributes }, hint);

export const lines = (label, name, text, hint) => labelled(label, h("textarea", { name, rows: 3 }, text), hint);

export const choice = (label, name, options, chosen, hint) => labelled(label, h("select", { name },
  Object.entries(options).map(([value, text]) => h("option", { value, selected: value === chosen }, text))), hint);

export const tick = (label, name, checked) => h("label", {}, h("input", { type: "checkbox", name, checked }), label);

export const fields = (...children) => h("div", { class: "fields" }, children);

// The exchange gives its reasons in English.
export const reason = error => error instanceof Refusal && error.code !== "unavailable"
  ? [t("", "Abgelehnt: "), h("span", { lang: "en" }, error.message)]
  : error.message;

// Runs one task at a time, and shows its failure in a place that is read out: beside the field at fault, or the button.
function attempts(place, control) {
  return async task => {
    if (control.ariaBusy) return;
    control.ariaBusy = "true";
    fill(place);
    try {
      await task();
    } catch (error) {
      (error.field ?? control).after(place);
      fill(place, reason(error));
    } finally {
      control.ariaBusy = null;
    }
  };
}

// What a form's task returns if the page would otherwise not show that it has worked.
export const saved = Symbol("saved");

export function form(action, submit, ...children) {
  const outcome = h("span", { role: "status" });
  const failure = h("span", { class: "error", role: "alert" });
  const control = h("button", { type: "submit" }, action);
  const attempt = attempts(failure, control);
  const element = h("form", {}, children, row(control, outcome, failure));
  element.addEventListener("submit", event => {
    event.preventDefault();
    fill(outcome);
    attempt(async () => fill(outcome, await submit(entries(element), element) === saved && t("Saved.", "Gespeichert.")));
  });
  element.addEventListener("input", () => fill(outcome));
  return element;
}

export function button(text, act, { question, label, primary } = {}) {
  const failure = h("span", { class: "error", role: "alert" });
  const control = h("button", { type: "button", class: primary && "primary", "aria-label": label }, text);
  const attempt = attempts(failure, control);
  control.addEventListener("click", () => (!question || confirm(question)) && attempt(act));
  return [control, failure];
}

// Calls back now, and whenever the control of that name changes.
export function whenChosen(element, name, chosen) {
  const control = element.querySelector(`[name=${name}]`);
  control.addEventListener("change", () => chosen(control.value));
  chosen(control.value);
  return element;
}
