// A period is a year, a month or a day, written as 2026, 2026-06 or 2026-06-21.
import { h } from "./dom.js";
import { t, locale } from "./language.js";

export const yearOf = period => period.slice(0, 4);

export const monthOf = period => period.slice(0, 7);

export const unitOf = period => ({ 4: "year", 7: "month", 10: "day" })[period.length];

export function shift(period, steps) {
  const start = new Date(period);
  const by = unit => unitOf(period) === unit ? steps : 0;
  start.setUTCFullYear(start.getUTCFullYear() + by("year"), start.getUTCMonth() + by("month"), start.getUTCDate() + by("day"));
  return start.toISOString().slice(0, period.length);
}

// The day and the time on the market's clock. Swedish writes both as ISO does.
export const localDay = (time, timeZone) => new Date(time).toLocaleDateString("sv", { timeZone });

export const localClock = (time, timeZone) => new Date(time).toLocaleTimeString("sv", { timeZone, timeStyle: "short" });

export const today = timeZone => localDay(Date.now(), timeZone);

const spell = (period, style) => new Date(period).toLocaleDateString(locale, { ...style, timeZone: "UTC" });

export const date = day => spell(day, { dateStyle: "medium" });

export const periodName = period => spell(period, {
  year: { year: "numeric" },
  month: { year: "numeric", month: "long" },
  day: { dateStyle: "long" },
}[unitOf(period)]);

export const shortName = period => unitOf(period) === "day" ? String(Number(period.slice(8))) : spell(period, { month: "short" });

export const moment = (time, timeZone) =>
  new Date(time).toLocaleString(locale, { dateStyle: "medium", timeStyle: "short", timeZone });

export function span(from, until) {
  if (from && until) return from === until ? date(from) : `${date(from)} – ${date(until)}`;
  if (from) return `${t("from", "ab")} ${date(from)}`;
  return until && `${t("until", "bis")} ${date(until)}`;
}

// The name of a period, between links to the one before and the one after. None leads past the last day.
export function stepper(period, address, lastDay) {
  const step = (steps, sign) =>
    h("a", { href: address(shift(period, steps)), "aria-label": periodName(shift(period, steps)) }, sign);
  return h("div", { class: "stepper" }, step(-1, "‹"), h("h2", {}, periodName(period)),
    shift(period, 1) <= lastDay && step(1, "›"));
}
