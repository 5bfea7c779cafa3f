import { h } from "./dom.js";

// A number that rounds to zero has no sign.
export const fixed = (value, decimals = 2) => (Number(value.toFixed(decimals)) + 0).toFixed(decimals);

export const money = (amount, currency) => `${fixed(amount)} ${currency}`;

export const percent = share => `${fixed(100 * share)}%`;

export const moment = time => new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

// Each start carries the market's own offset, so its digits are the market's clock.
export const clock = product => product.start.slice(11, 16);

// When the clocks go back, an hour comes twice.
export function productNames({ products }) {
  const names = products.map(product => product.kind === "energy" ? clock(product) : `${clock(product)} ${product.kind}`);
  return names.map((name, j) => names.indexOf(name) < j ? `${name} again` : name);
}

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
