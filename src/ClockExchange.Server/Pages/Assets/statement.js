// One statement as a page. It says what the PDF says, in the same order.
import { h, quiet, notice, table } from "./dom.js";
import { fixed, kWh, percent } from "./format.js";
import { t, word } from "./language.js";
import { date, localDay, periodName, span } from "./periods.js";

export const lineNames = {
  awards: t("Prices fixed in the auctions", "Preisausgleich aus den Auktionen"),
  guarantee: t("Guarantee against the supplier's price", "Garantie gegenüber dem Lieferanten"),
  otherKinds: t("Flexibility and other products", "Flexibilität und weitere Produkte"),
};

// Below this many kWh, the cent to which the amount is rounded says more than the price.
const leastPriced = 0.5;

const exact = energy => kWh(energy, 3);

function parties({ name, month, number, issuedAt, heading }) {
  const day = issuedAt && date(localDay(issuedAt, heading.timeZone));
  return [
    h("p", { class: "lines" }, h("strong", {}, heading.community), "\n", h("span", { class: "quiet" }, heading.issuer)),
    h("p", { class: "lines" }, name, "\n", heading.address),
    h("h2", {}, `${t("Statement for", "Abrechnung für")} ${periodName(month)}`),
    issuedAt
      ? h("p", {}, t(`No. ${number}, issued on ${day}`, `Nr. ${number}, ausgestellt am ${day}`))
      : notice(t("Preview. It has not been issued, and may still change.", "Vorschau. Sie ist noch nicht ausgestellt.")),
    heading.from && quiet(`${t("Period", "Zeitraum")}: ${span(heading.from, heading.until)}`),
    heading.meters.length > 0 && quiet(`${word.meters}:`, heading.meters.map(meter => [" ", h("code", {}, meter)])),
  ];
}

function amounts({ lines, corrections, currency, due, vat, vatRate }) {
  const energyLine = (name, energy, amount, sign = 1) =>
    [name, fixed(energy, 3), energy >= leastPriced && fixed(sign * amount / energy, 4), fixed(amount)];
  const line = (name, amount) => [name, "", "", fixed(amount)];
  const correction = each => line([
    `${t("Correction for", "Korrektur für")} ${periodName(each.month)}`,
    h("small", {}, `${word.fromNeighbours} ${exact(each.sharedBought)}`),
    h("small", {}, `${word.toNeighbours} ${exact(each.sharedSold)}`),
  ], each.due);
  return [
    table(t("Amounts", "Beträge"), [t("Item", "Posten"), "kWh", `${currency}/kWh`, currency], [
      energyLine(word.fromNeighbours, lines.sharedBought, lines.purchases),
      energyLine(word.toNeighbours, lines.sharedSold, lines.sales, -1),
      energyLine(word.networkFee, lines.sharedBought, lines.localFee),
      ...Object.entries(lineNames).filter(([key]) => lines[key] !== 0).map(([key, name]) => line(name, lines[key])),
      ...corrections.map(correction),
      line(due < 0 ? t("Credited to you", "Ihr Guthaben") : word.due, Math.abs(due)),
    ], "total"),
    quiet(t(`VAT of ${percent(vatRate)} included in what you bought`, `Im Bezug enthaltene USt von ${percent(vatRate)}`),
      `: ${fixed(vat)} ${currency}`),
  ];
}

function saving({ lines, corrections, currency, saving: total }) {
  const title = t("What the community saved you", "Ihre Ersparnis durch die Gemeinschaft");
  return table(title, [title, currency], [
    [t("With your supplier alone", "Nur mit Ihrem Lieferanten"), lines.atTariff],
    [t("Less what the community bills", "Abzüglich Gemeinschaft"), lines.due - lines.otherKinds],
    [t("Less what your supplier bills", "Abzüglich Restmenge beim Lieferanten"), lines.supplier],
    ...corrections.length > 0 ? [[t("Plus corrections", "Zuzüglich Korrekturen"), total - lines.saving]] : [],
    [word.saved, total],
  ].map(([name, amount]) => [name, fixed(amount)]), "total");
}

const notes = ({ imported, exported, missingReadings, unmeasuredReadings, byKey }) => [
  t(`In all you took ${exact(imported)} and fed in ${exact(exported)}.`,
    `Insgesamt haben Sie ${exact(imported)} bezogen und ${exact(exported)} eingespeist.`),
  missingReadings > 0 && t(
    `Missing readings: ${missingReadings}. Their import is estimated or left out, and a later statement corrects that.`,
    `Fehlende Messwerte: ${missingReadings}. Ihr Bezug ist geschätzt oder fehlt und wird später korrigiert.`),
  unmeasuredReadings > 0 && t(
    `Readings that the grid operator marks as substitute or provisional: ${unmeasuredReadings}.`,
    `Ersatzwerte oder vorläufige Werte des Netzbetreibers: ${unmeasuredReadings}.`),
  byKey && t(
    `The shared kWh are the grid operator's. Our own key gives ${exact(byKey.bought)} from neighbours and `
    + `${exact(byKey.sold)} to them.`,
    `Die Mengen stammen vom Netzbetreiber. Unsere eigene Aufteilung ergibt ${exact(byKey.bought)} Bezug und `
    + `${exact(byKey.sold)} Lieferung.`),
].filter(Boolean).map(text => quiet(text));

export const statementSheet = statement =>
  h("section", { class: "sheet" }, parties(statement), amounts(statement), saving(statement), notes(statement.metering));
