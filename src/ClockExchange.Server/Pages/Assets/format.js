import { h } from "./dom.js";
import { t, locale } from "./language.js";

const formats = Array.from({ length: 5 }, (_, decimals) =>
  new Intl.NumberFormat(locale, { minimumFractionDigits: decimals, maximumFractionDigits: decimals }));

// A number that rounds to zero has no sign.
export const fixed = (value, decimals = 2) => formats[decimals].format(Number(value.toFixed(decimals)) + 0);

export const money = (amount, currency) => `${fixed(amount)} ${currency}`;

export const kWh = (energy, decimals = Math.abs(energy) < 100 ? 1 : 0) => `${fixed(energy, decimals)} kWh`;

// Numbers as a form shows them: with all their digits, and without thousands marks.
export const typed = values =>
  [values ?? []].flat().map(value => String(Number(value.toPrecision(15))).replace(".", t(".", ","))).join(" ");

export const percent = share => `${typed(Number((100 * share).toFixed(2)))}${t("%", " %")}`;

export const priceRange = prices =>
  [...new Set([Math.min(...prices), Math.max(...prices)].map(price => fixed(price, 3)))].join(t(" to ", " bis "));

// Each start carries the market's own offset, so its digits are the market's clock.
export const clock = slot => slot.start.slice(11, 16);

// When the clocks go back, an hour comes twice.
export const numberRepeats = names => names.map((name, j) => names.indexOf(name) < j ? `${name} ${t("again", "erneut")}` : name);

export const productNames = ({ products }) =>
  numberRepeats(products.map(product => product.kind === "energy" ? clock(product) : `${clock(product)} ${product.kind}`));

export const sum = values => values.reduce((total, value) => total + value, 0);

export const bought = volumes => sum(volumes.map(volume => Math.max(0, volume)));

export const sold = volumes => sum(volumes.map(volume => Math.max(0, -volume)));

export const energy = (delivery, volumes) => volumes.slice(0, delivery.slots);

function remaining(deadline) {
  const seconds = Math.max(0, Math.round((new Date(deadline) - Date.now()) / 1000));
  return seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

export const countdown = deadline => h("time", { datetime: deadline }, remaining(deadline));

setInterval(() => document.querySelectorAll("time").forEach(time => time.textContent = remaining(time.dateTime)), 1000);
