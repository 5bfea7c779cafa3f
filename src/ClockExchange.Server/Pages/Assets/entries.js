// Reads what was typed into a form.
import { t } from "./language.js";
import { typed } from "./format.js";

// From this price of a kWh on, hundredths were probably meant. Other currencies have no such coin, or prices that high.
const suspectFrom = {
  EUR: 1, CHF: 1, GBP: 1, USD: 1, CAD: 1, AUD: 1, NZD: 1, BGN: 1, PLN: 4, RON: 4, BRL: 4, DKK: 8, NOK: 8, SEK: 8, ZAR: 12,
};

// A comma or a point marks the decimals. Where this language could also mean thousands by it, the number is refused.
export function number(text, what) {
  const plain = text.trim().replace("−", "-");
  if (!/^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(plain)) {
    throw new Error(t(
      `${what}: "${text}" is no number. Write one such as 0.25 or 0,25, and put spaces between several.`,
      `${what}: „${text}“ ist keine Zahl. Schreiben Sie etwa 0,25, und trennen Sie mehrere mit Leerzeichen.`));
  }
  if (t(/^[-+]?[1-9]\d{0,2},\d{3}$/, /^[-+]?[1-9]\d{0,2}\.\d{3}$/).test(plain)) {
    const [whole, fraction] = ["", t(".", ",")].map(mark => plain.replace(/[.,]/, mark));
    throw new Error(t(
      `${what}: "${text}" can be read in two ways. Write ${whole} or ${fraction}.`,
      `${what}: „${text}“ ist zweideutig. Schreiben Sie ${whole} oder ${fraction}.`));
  }
  return Number(plain.replace(",", "."));
}

export const words = text => text.trim().split(/,?[\s;]+/).filter(Boolean);

const labelOf = input => input.labels[0].firstChild.textContent;

// Asks once about each new entry that looks like cents. Sent again unchanged, it is taken.
function queryCents(input, prices, currency) {
  const suspect = prices.find(price => Math.abs(price) >= (suspectFrom[currency] ?? Infinity));
  if (suspect === undefined || [input.defaultValue, input.dataset.queried].includes(input.value)) return;
  input.dataset.queried = input.value;
  const [given, meant] = [typed(suspect), typed(suspect / 100)];
  throw new Error(t(
    `${labelOf(input)}: ${given} ${currency} for one kWh looks like cents. Write ${meant}, or send it again if you mean it.`,
    `${labelOf(input)}: ${given} ${currency} für eine kWh sieht nach Cent aus. Schreiben Sie ${meant}, oder senden Sie es `
    + "noch einmal, wenn es stimmt."));
}

// Each reader takes the name of a field, and gives null if that is empty. A field that cannot be read gets the focus.
export function entries(form) {
  const reader = convert => (name, ...rest) => {
    const input = form.elements.namedItem(name);
    try {
      return input.value.trim() ? convert(input, ...rest) : null;
    } catch (error) {
      input.closest("details")?.setAttribute("open", "");
      input.focus();
      throw Object.assign(error, { field: input });
    }
  };
  const prices = (input, currency) => {
    const values = words(input.value).map(each => number(each, labelOf(input)));
    queryCents(input, values, currency);
    return values;
  };
  const price = (input, currency) => {
    const value = number(input.value, labelOf(input));
    queryCents(input, [value], currency);
    return value;
  };
  return {
    text: reader(input => input.value.trim()),
    number: reader(input => number(input.value, labelOf(input))),
    percent: reader(input => Number((number(input.value.replace("%", ""), labelOf(input)) / 100).toPrecision(12))),
    price: reader(price),
    prices: reader(prices),
    ticked: name => form.elements.namedItem(name).checked,
  };
}
