import { read } from "./api.js";
import { h, fill, card, quiet, success, table, fold, facts, searchable } from "./dom.js";
import { fields, choice, whenChosen } from "./forms.js";
import { uploader, readingHelp, asWritten } from "./files.js";
import { chart } from "./chart.js";
import { calendar } from "./calendar.js";
import { fixed, kWh, sum } from "./format.js";
import { t, word } from "./language.js";
import { today, shift, monthOf, unitOf, date, span, stepper } from "./periods.js";

const directions = { import: t("Import", "Bezug"), export: t("Export", "Einspeisung") };

const direction = meter => meter.isExport ? directions.export : directions.import;

const spanOf = meters => [meters.map(meter => meter.first).sort()[0], meters.map(meter => meter.last).sort().at(-1)];

const doubts = meter => [
  meter.missingReadings > 0 && t(`${meter.missingReadings} missing`, `${meter.missingReadings} fehlen`),
  meter.unmeasuredReadings > 0 && t(`${meter.unmeasuredReadings} substitutes`, `${meter.unmeasuredReadings} Ersatzwerte`),
].filter(Boolean).join(", ") || t("complete", "vollständig");

function meterTable(meters) {
  const isAllocated = meters.some(meter => meter.allocated != null);
  const shares =
    [t("Shared, by the grid operator", "Geteilt laut Netzbetreiber"), t("Shared, by our key", "Geteilt nach unserem Schlüssel")];
  const header = [word.member, t("Direction", "Richtung"), t("Days", "Tage"), t("Energy", "Menge"), word.readings];
  const cells = meter => [
    [meter.name, h("small", {}, h("code", {}, meter.meter))],
    direction(meter), span(meter.first, meter.last), kWh(meter.energy, 1), doubts(meter),
    ...isAllocated ? [meter.allocated, meter.byKey].map(shared => shared == null ? "–" : kWh(shared, 1)) : [],
  ];
  return searchable(meters, some => table(word.meters, [...header, ...isAllocated ? shares : []], some.map(cells), "long"));
}

function daily(meters) {
  const place = h("div");
  const names = meters.map(meter => [meter.name, direction(meter), meter.meter].filter(Boolean).join(", "));
  const title = t("kWh on each day", "kWh je Tag");
  return whenChosen(fold(title, fields(choice(t("Meter", "Zähler"), "meter", { ...names })), place), "meter", chosen => {
    const { first, days } = meters[chosen];
    const dates = days.map((_, i) => date(shift(first, i)));
    fill(place,
      chart(title, dates, [{ name: "kWh", kind: "main", bars: true, values: days.map(energy => energy ?? 0) }]),
      table(title, [word.day, "kWh"], days.map((energy, i) => [dates[i], energy === null ? "–" : fixed(energy, 3)])));
  });
}

function preview({ meters, addedDays, changedDays, unchangedDays }) {
  const total = isExport => kWh(sum(meters.filter(meter => meter.isExport === isExport).map(meter => meter.energy)));
  return meters.length > 0 && [
    facts([
      [directions.import, total(false)],
      [directions.export, total(true)],
      [t("New days", "Neue Tage"), addedDays],
      [t("Changed days", "Geänderte Tage"), changedDays],
      [t("Days stored already", "Schon gespeicherte Tage"), unchangedDays],
    ]),
    quiet(t("Days are counted once for each member.", "Tage zählen je Mitglied einmal.")),
    meterTable(meters),
    daily(meters),
  ];
}

const valueKinds =
  { interval: t("Those of each interval", "Mengen je Intervall"), cumulative: t("A counter that rises", "Zählerstände") };

function options(members) {
  const owners = Object.fromEntries(members.map(member => [member.id, member.name]));
  return readingHelp("kWh, Wh, kW",
    choice(t("Whose readings these are", "Wessen Messwerte das sind"), "member", { ...asWritten, ...owners }),
    choice(t("Direction", "Richtung"), "direction", { ...asWritten, ...directions }),
    choice(t("The values are", "Die Werte sind"), "values", { ...asWritten, ...valueKinds }));
}

export async function readingsPage(view, { route, base, period, settings, signal }) {
  const yesterday = shift(today(settings.timeZone), -1);
  const address = month => `${base}/readings/${month}`;
  const gaps = h("section");
  const showMonth = async month =>
    fill(gaps, stepper(month, address, yesterday), calendar(await read(`${route}/calendar/${month}`, signal)));
  const members = await read(`${route}/members`, signal);
  await showMonth(period && unitOf(period) === "month" ? period : monthOf(yesterday));
  const stored = async ({ meters }) => {
    const [first, last] = spanOf(meters);
    await showMonth(monthOf(last));
    return success(t(`Stored: readings for ${span(first, last)}.`, `Gespeichert: Messwerte für ${span(first, last)}.`));
  };
  fill(view, card(t("Add readings", "Messwerte hochladen"),
    quiet(t(
      "Use the files as the meter portal or the grid operator wrote them. You see what each holds before it is stored. Readings "
      + "for a month that has been issued become a correction on the next statement.",
      "Nehmen Sie die Dateien so, wie sie vom Zählerportal oder Netzbetreiber kommen. Vor dem Speichern sehen Sie, was jede "
      + "enthält. Messwerte für einen abgerechneten Monat werden zur Korrektur auf der nächsten Abrechnung.")),
    uploader({
      label: t("Meter files, or the grid operator's report", "Zählerdateien oder der Bericht des Netzbetreibers"),
      route: `${route}/meter-files`,
      multiple: true,
      options: () => options(members),
      describe: preview,
      changes: report => report.addedDays + report.changedDays > 0,
      stored,
    })), gaps);
}
