import { call } from "./api.js";
import { h, fill, redraw, card, quiet, table, fold, badge, facts } from "./dom.js";
import { form, field, fields, button, number, words } from "./forms.js";
import { fixed, money, moment, sum } from "./format.js";

const tariffLines = bill => [
  ["Market", bill.charges.market],
  ["Fee", bill.charges.fee],
  ["Credit", -bill.charges.credit],
  ["Import charge", bill.charges.importCharge],
  ["Local fee", bill.charges.localFee],
];

const sharingLines = ({ sharing }) => [
  ["From neighbours", sharing.purchases],
  ["To neighbours", sharing.sales],
  ["Award", sharing.awards],
  ["Guarantee", sharing.guarantee],
  ["Local fee", sharing.localFee],
  ["Other products", sharing.otherKinds],
];

const lines = bill => bill.sharing ? sharingLines(bill) : tariffLines(bill);

const due = bill => sum(lines(bill).map(([, amount]) => amount));

const issue = bill => bill.issuedAt ? `Issued on ${moment(bill.issuedAt)}.` : "Not issued yet.";

const warnings = bills => [...new Set(bills.flatMap(bill => bill.warnings))].map(text => h("p", { class: "notice" }, text));

const gaps = bill => [
  bill.missingReadings > 0 && ` ${bill.missingReadings} slots have no reading.`,
  bill.estimatedImport > 0 && ` Their import is estimated at ${fixed(bill.estimatedImport)} kWh.`,
  bill.unconfirmed !== undefined && ` ${money(bill.unconfirmed, bill.currency)} for other products await confirmation.`,
];

export const ownBill = bill => card("Your bill",
  h("p", {}, badge(bill.status), ` ${issue(bill)}`, gaps(bill)),
  bill.sharing && facts([
    ["Saved", money(bill.sharing.saving, bill.currency)],
    ["From neighbours", `${fixed(bill.sharedBought)} kWh`],
    ["To neighbours", `${fixed(bill.sharedSold)} kWh`],
  ]),
  table("Bill", ["Line", bill.currency],
    [...lines(bill), ["Due to the community", due(bill)]].map(([name, amount]) => [name, fixed(amount)]), "total"),
  quiet(`Below 0 you are paid. Your own supplier bills the rest: ${money(bill.total - due(bill), bill.currency)}.`),
  bill.corrections.length > 0 && table("Corrections", ["Included above", bill.currency],
    bill.corrections.map(correction => [`Correction of ${moment(correction.at)}`, fixed(correction.amount)])),
  warnings([bill]));

const columns = bill => [
  [`Due, ${bill.currency}`, due(bill)],
  ["Supplier bills", bill.total - due(bill)],
  ...bill.sharing ? [["Saved", bill.sharing.saving], ["kWh in", bill.sharedBought], ["kWh out", bill.sharedSold]] : [],
  ...lines(bill),
  ["Of all, corrections", sum(bill.corrections.map(correction => correction.amount))],
];

function billTable(bills) {
  const amounts = bills.map(bill => columns(bill).map(([, amount]) => amount));
  const totals = amounts[0].map((_, column) => fixed(sum(amounts.map(row => row[column]))));
  return table("Bills", ["Member", "Status", ...columns(bills[0]).map(([name]) => name)], [
    ...bills.map((bill, i) => [bill.name, badge(bill.status), ...amounts[i].map(amount => fixed(amount))]),
    ["All members", "", ...totals],
  ], "total");
}

// Puts the operator's forms in place, and returns what shows each new state of the bills.
export function billsCard(place, route, { delivery, members }) {
  const list = h("div");
  const issuing = h("div", { class: "row" }, button("Issue the bills", () => call("POST", `${route}/bills`),
    { question: "Issue the bills? This cannot be undone." }));
  const confirming = h("div", { class: "row" }, button("Confirm other products", () => call("POST", `${route}/confirmation`),
    { question: "Were all awards of other products than energy delivered?" }));
  const show = bills => {
    issuing.hidden = Boolean(bills[0].issuedAt);
    confirming.hidden = bills.every(bill => bill.unconfirmed === undefined);
    redraw(list, quiet(`${issue(bills[0])} Once they are issued, a new reading gives a correction. Collect only what is due.`),
      billTable(bills), warnings(bills));
  };
  const send = async (typed, element) => {
    const meter = words(typed.meter).map(word => word === "-" ? null : number(word, "Readings"));
    await call("POST", `${route}/readings`, { readings: [{ member: typed.member, meter }] });
    element.elements.meter.value = "";
    show(await call("GET", `${route}/bills`));
  };
  fill(place, card("Bills", list, confirming, issuing, fold("Enter meter readings", form("Save readings", send, fields(
    h("label", {}, "Member",
      h("select", { name: "member" }, members.map(member => h("option", { value: member.member }, member.name)))),
    field("Readings", "meter", { required: true },
      `Net kWh in each of the ${delivery.slots} slots, with spaces; - if missing`))))));
  return show;
}

// Null if an auction has no bills. Under firm and posted a cancelled one has, unless a later one has taken its day over.
export async function readBills(status, settlement, get) {
  if (status !== "settled" && (status !== "cancelled" || settlement === "tariff")) return null;
  return get().catch(error => {
    if (error.code !== "notSettled") throw error;
    return null;
  });
}
