import { h, fill } from "./dom.js";

export const field = (label, name, attributes = {}, hint) =>
  h("label", {}, label, h("input", { name, autocomplete: "off", ...attributes }), hint && h("small", {}, hint));

export const choice = (label, name, options, chosen) => h("label", {}, label, h("select", { name },
  Object.entries(options).map(([value, text]) => h("option", { value, selected: value === chosen }, text))));

export const fields = (...children) => h("div", { class: "fields" }, children);

// Runs one task at a time, and shows its failure in a place that is read out.
function attempts(place) {
  let busy = false;
  return async task => {
    if (busy) return;
    busy = true;
    fill(place);
    try {
      await task();
    } catch (error) {
      fill(place, error.message);
    } finally {
      busy = false;
    }
  };
}

export function form(action, submit, ...children) {
  const failure = h("span", { class: "error", role: "alert" });
  const attempt = attempts(failure);
  const element = h("form", {}, children, h("div", { class: "row" }, h("button", { type: "submit" }, action), failure));
  element.addEventListener("submit", event => {
    event.preventDefault();
    attempt(() => submit(Object.fromEntries(new FormData(element)), element));
  });
  return element;
}

export function button(text, act, { question, label } = {}) {
  const failure = h("span", { class: "error", role: "alert" });
  const attempt = attempts(failure);
  const click = () => (!question || confirm(question)) && attempt(act);
  return [h("button", { type: "button", "aria-label": label, click }, text), failure];
}

// A comma could mark decimals, thousands or the next number, so it is refused and not guessed at.
export function number(text, what) {
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim())) {
    throw new Error(`${what}: "${text}" is no number. Write decimals with a point, and put spaces between numbers.`);
  }
  return Number(text);
}

export const words = text => text.trim().split(/,?[\s;]+/).filter(Boolean);

export const numbers = (text, what) => words(text).map(word => number(word, what));
