import { call, read } from "./api.js";
import { h, fill, card, heading, quiet, table, fold } from "./dom.js";
import { form, field, fields, choice, number, numbers } from "./forms.js";
import { moment } from "./format.js";

const suggested = {
  name: "", timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone, grid: { import: [0.3], export: [0.08] },
  slotMinutes: 15, currency: "EUR", rounds: 40, registrationSeconds: 300, roundSeconds: 60, powerLimit: 50,
  settlement: "firm",
};

const settlements = {
  firm: "Firm: shared by the meters, and awards fix the price",
  posted: "Posted: shared by the meters, at one price",
  tariff: "Tariff: awards are paid, and nothing is shared",
};

export const tariffRisk = settlement => settlement === "tariff" && h("p", { class: "notice" },
  "This market settles by tariff: each award is paid in full, and whatever the meter shows beyond it is traded with the "
  + "supplier. Since forecasts are wrong, members can pay more than with no community, and one can be paid for energy that "
  + "never flowed. The settlement firm rules out both.");

const counts = {
  slotMinutes: "Minutes in a slot", rounds: "Rounds at most",
  registrationSeconds: "Seconds to register", roundSeconds: "Seconds for a round",
};

export const tariffFields = (tariff, required) => [
  field("Import price", "import", { value: tariff?.import.join(" "), required },
    "Per kWh. One, or one an hour or a slot, with spaces"),
  field("Export price", "export", { value: tariff?.export.join(" "), required }),
];

export const tariffOf = typed => typed.import.trim() || typed.export.trim()
  ? { import: numbers(typed.import, "Import price"), export: numbers(typed.export, "Export price") }
  : null;

// What the form does not show is kept as it is.
export function settingsForm(action, settings, save) {
  const submit = typed => save({
    ...settings,
    ...Object.fromEntries(Object.entries(counts).map(([name, label]) => [name, number(typed[name], label)])),
    name: typed.name,
    timeZone: typed.timeZone.trim(),
    currency: typed.currency.trim().toUpperCase(),
    grid: tariffOf(typed),
    localFee: typed.localFee.trim() ? numbers(typed.localFee, "Local fee") : null,
    powerLimit: typed.powerLimit.trim() ? number(typed.powerLimit, "Power limit") : null,
    settlement: typed.settlement,
    price: typed.settlement === "posted" && typed.price.trim() ? numbers(typed.price, "Posted price") : null,
    rule: typed.rule.trim() || null,
    dailyAt: typed.dailyAt || null,
  });
  return form(action, submit, fields(
    field("Market name", "name", { value: settings.name, required: true }),
    field("Time zone", "timeZone", { value: settings.timeZone, required: true }),
    tariffFields(settings.grid, true),
    field("Currency", "currency", { value: settings.currency, required: true }),
    choice("Settlement", "settlement", settlements, settings.settlement),
    field("Posted price", "price", { value: settings.price?.join(" ") }, "Only under posted. Empty: the clearing price"),
    field("Local fee", "localFee", { value: settings.localFee?.join(" ") }, "Per kWh bought from a neighbour"),
    field("Power limit", "powerLimit", { value: settings.powerLimit, inputmode: "decimal" }, "kW for one member. Empty: none"),
    field("Daily start", "dailyAt", { value: settings.dailyAt, type: "time" }, "Empty: only on demand"),
    field("Price rule", "rule", { value: settings.rule }, "Empty: the default"),
    Object.entries(counts).map(([name, label]) => field(label, name, { value: settings[name], inputmode: "decimal" }))));
}

export async function marketList(view, signal) {
  const markets = await read("markets", signal);
  const rows = markets.map(({ id, settings, nextStart }) =>
    [h("a", { href: `#/markets/${id}` }, settings.name), settings.timeZone, nextStart ? moment(nextStart) : "on demand"]);
  const create = fold("New market", settingsForm("Create market", suggested, async settings => {
    location.hash = `#/markets/${(await call("POST", "markets", settings)).id}`;
  }));
  create.open = markets.length === 0;
  fill(view, heading("Markets"), card("All markets",
    rows.length ? table("Markets", ["Market", "Time zone", "Next auction"], rows) : quiet("There is no market yet."), create));
}
