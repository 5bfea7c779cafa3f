// The bills of one auction's day.
import { call, unless } from "./api.js";
import { h, fill, redraw, card, quiet, notice, row, table, fold, unfolded, badge, facts, searchable } from "./dom.js";
import { form, field, fields, choice, tick, button } from "./forms.js";
import { number, words } from "./entries.js";
import { fixed, money, kWh, sum } from "./format.js";
import { t, word } from "./language.js";
import { moment } from "./periods.js";

const tariffLines = bill => [
  [t("Market", "Markt"), bill.charges.market],
  [t("Fee", "Gebühr"), bill.charges.fee],
  [t("Credit", "Gutschrift"), -bill.charges.credit],
  [t("Import charge", "Aufschlag für Netzbezug"), bill.charges.importCharge],
  [word.networkFee, bill.charges.localFee],
];

const sharingLines = ({ sharing }) => [
  [word.fromNeighbours, sharing.purchases],
  [word.toNeighbours, sharing.sales],
  [t("Award", "Zuschlag"), sharing.awards],
  [t("Guarantee", "Garantie"), sharing.guarantee],
  [word.networkFee, sharing.localFee],
  [t("Flexibility", "Flexibilität"), sharing.otherKinds],
];

const lines = bill => bill.sharing ? sharingLines(bill) : tariffLines(bill);

const due = bill => sum(lines(bill).map(([, amount]) => amount));

const state = ({ status }) => status === "final" ? badge(t("final", "endgültig")) : badge(t("provisional", "vorläufig"), true);

const issue = ({ issuedAt }) => issuedAt
  ? t(`Issued on ${moment(issuedAt)}.`, `Ausgestellt am ${moment(issuedAt)}.`)
  : t("Not issued.", "Nicht ausgestellt.");

const warnings = bills => [...new Set(bills.flatMap(bill => bill.warnings))].map(text => notice(text));

const gaps = ({ missingReadings, estimatedImport, unconfirmed, currency }) => [
  missingReadings > 0
    && t(` ${missingReadings} slots have no reading.`, ` Für ${missingReadings} Zeitfenster fehlt der Messwert.`),
  estimatedImport > 0
    && t(` Their import is estimated at ${kWh(estimatedImport)}.`, ` Ihr Bezug ist auf ${kWh(estimatedImport)} geschätzt.`),
  unconfirmed !== undefined && t(
    ` ${money(unconfirmed, currency)} for flexibility await confirmation.`,
    ` ${money(unconfirmed, currency)} für Flexibilität sind noch zu bestätigen.`),
];

const monthly = () => quiet(t(
  "This day is part of the monthly statement, so it is not paid by itself.",
  "Dieser Tag ist Teil der Monatsabrechnung und wird nicht einzeln bezahlt."));

export function ownBill(bill) {
  const rest = money(bill.total - due(bill), bill.currency);
  const title = t("Your bill for this day", "Ihre Rechnung für diesen Tag");
  const rows = [...lines(bill), [t("Due to the community", "An die Gemeinschaft"), due(bill)]];
  const corrections = bill.corrections.map(({ at, amount }) =>
    [`${t("Correction of", "Korrektur vom")} ${moment(at)}`, fixed(amount)]);
  return card(title,
    h("p", {}, state(bill), ` ${issue(bill)}`, gaps(bill)),
    bill.sharing && facts([
      [word.saved, money(bill.sharing.saving, bill.currency)],
      [word.fromNeighbours, kWh(bill.sharedBought)],
      [word.toNeighbours, kWh(bill.sharedSold)],
    ]),
    table(title, [t("Item", "Posten"), bill.currency], rows.map(([name, amount]) => [name, fixed(amount)]), "total"),
    quiet(t(
      `Below 0 you are paid. Your own supplier bills the rest: ${rest}.`,
      `Unter 0 erhalten Sie Geld. Den Rest verrechnet Ihr Lieferant: ${rest}.`)),
    bill.sharing && monthly(),
    corrections.length > 0
      && table(t("Corrections", "Korrekturen"), [t("Included above", "Oben enthalten"), bill.currency], corrections),
    warnings([bill]));
}

const columns = bill => [
  [`${word.due}, ${bill.currency}`, due(bill)],
  [t("Supplier bills", "Lieferant verrechnet"), bill.total - due(bill)],
  ...bill.sharing ? [[word.saved, bill.sharing.saving]] : [],
  ...lines(bill),
  [t("Of all, corrections", "Davon Korrekturen"), sum(bill.corrections.map(correction => correction.amount))],
];

// A line that is 0 on every bill is left out.
export function billTable(bills) {
  const isUsed = columns(bills[0]).map((_, column) => column < 2 || bills.some(bill => columns(bill)[column][1] !== 0));
  const shown = bill => columns(bill).filter((_, column) => isUsed[column]);
  const amounts = bill => shown(bill).map(([, amount]) => amount);
  const header = [word.member, "Status", ...shown(bills[0]).map(([name]) => name)];
  const all = bills.map(amounts);
  const totals = all[0].map((_, column) => fixed(sum(all.map(each => each[column]))));
  return searchable(bills, some => table(t("Bills", "Rechnungen"), header, [
    ...some.map(bill => [bill.name, state(bill), ...amounts(bill).map(amount => fixed(amount))]),
    [t("All members", "Alle Mitglieder"), "", ...totals],
  ], "total"));
}

function confirmationCard(route, awaited, confirmed) {
  const submit = async entered => {
    const except = awaited.map(bill => bill.member).filter(member => !entered.ticked(member));
    if (confirm(t("Confirm this? It cannot be undone.", "Bestätigen? Das lässt sich nicht zurücknehmen."))) {
      confirmed(await call("POST", `${route}/confirmation`, { except }));
    }
  };
  return card(t("Confirm flexibility", "Flexibilität bestätigen"),
    quiet(t(
      "No meter shows whether flexibility and other such products were delivered, so they are billed only once you confirm them "
      + "after the day. Untick each member who did not deliver.",
      "Kein Zähler zeigt, ob Flexibilität und ähnliche Produkte geliefert wurden. Verrechnet werden sie daher erst, wenn Sie es "
      + "nach dem Tag bestätigen. Entfernen Sie das Häkchen bei allen, die nicht geliefert haben.")),
    form(t("Confirm", "Bestätigen"), submit,
      awaited.map(bill => tick(`${bill.name}: ${money(bill.unconfirmed, bill.currency)}`, bill.member, true))));
}

function readingsForm(route, { delivery, members }, saved) {
  const submit = async (entered, element) => {
    const meter = words(entered.text("meter") ?? "").map(each => each === "-" ? null : number(each, word.readings));
    await call("POST", `${route}/readings`, { readings: [{ member: entered.text("member"), meter }] });
    element.elements.meter.value = "";
    saved(await call("GET", `${route}/bills`));
  };
  return fold(t("Type readings in", "Messwerte eintippen"), form(t("Save readings", "Messwerte speichern"), submit, fields(
    choice(word.member, "member", Object.fromEntries(members.map(member => [member.member, member.name]))),
    field(word.readings, "meter", { required: true }, t(
      `Net kWh in each of the ${delivery.slots} slots, with spaces; - if missing`,
      `Netto-kWh für jedes der ${delivery.slots} Zeitfenster, mit Leerzeichen; - für fehlende`)))));
}

// Puts the operator's forms in place, and returns what shows each new state of the bills.
export function billsCard(place, confirming, route, progress) {
  const list = h("div");
  const isDaily = progress.settlement === "tariff";
  const issuing = row(button(t("Issue the bills", "Rechnungen ausstellen"), () => call("POST", `${route}/bills`),
    { question: t("Issue the bills? This cannot be undone.", "Rechnungen ausstellen? Das lässt sich nicht zurücknehmen.") }));
  const show = bills => {
    const awaited = bills.filter(bill => bill.unconfirmed !== undefined);
    issuing.hidden = Boolean(bills[0].issuedAt);
    if (awaited.length === 0) fill(confirming);
    else if (!confirming.firstChild) fill(confirming, confirmationCard(route, awaited, show));
    const rule = t(
      "Once they are issued, a new reading gives a correction. Collect only what is due.",
      "Nach dem Ausstellen ergibt ein neuer Messwert eine Korrektur. Ziehen Sie nur ein, was zu zahlen ist.");
    redraw(list, isDaily ? quiet(`${issue(bills[0])} ${rule}`) : monthly(), billTable(bills), warnings(bills));
  };
  const bills = fold(t("This day's bills", "Die Rechnungen dieses Tages"), list, issuing, readingsForm(route, progress, show));
  fill(place, h("section", {}, unfolded(bills, isDaily)));
  return show;
}

// Null if an auction has no bills. Under firm and posted a cancelled one has, unless a later one has taken its day over.
export async function readBills(status, settlement, get) {
  if (status !== "settled" && (status !== "cancelled" || settlement === "tariff")) return null;
  return get().catch(unless("notSettled"));
}
