import { call } from "./api.js";
import { h, fill, redraw, card, quiet, table, fold, badge } from "./dom.js";
import { form, field, fields, button, number, words } from "./forms.js";
import { fixed, moment, sum } from "./format.js";

const lines = bill => [
  ["Market", bill.charges.market],
  ["Fee", bill.charges.fee],
  ["Credit", -bill.charges.credit],
  ["Import charge", bill.charges.importCharge],
  ["Local fee", bill.charges.localFee],
  ["Meter less award", bill.difference],
];

const issue = bill => bill.issuedAt ? `Issued on ${moment(bill.issuedAt)}.` : "Not issued yet.";

export const ownBill = bill => card("Your bill",
  h("p", {}, badge(bill.status), ` ${issue(bill)}`,
    bill.missingReadings > 0 && ` ${bill.missingReadings} slots have no reading.`),
  table("Bill", ["Line", bill.currency], [
    ...lines(bill),
    ...bill.corrections.map(correction => [`Correction of ${moment(correction.at)}`, correction.amount]),
    ["Total", bill.total],
  ].map(([name, amount]) => [name, fixed(amount)]), "total"),
  quiet("Below 0 you are paid. What your meter shows beyond the award is settled at your own tariff."));

function billTable(bills) {
  const amounts = bills.map(bill =>
    [bill.total, ...lines(bill).map(([, amount]) => amount), sum(bill.corrections.map(correction => correction.amount))]);
  const totals = amounts[0].map((_, column) => fixed(sum(amounts.map(row => row[column]))));
  const header = ["Member", "Status", `Total, ${bills[0].currency}`, ...lines(bills[0]).map(([name]) => name), "Corrections"];
  return table("Bills", header, [
    ...bills.map((bill, i) => [bill.name, badge(bill.status), ...amounts[i].map(amount => fixed(amount))]),
    ["All members", "", ...totals],
  ], "total");
}

// Puts the operator's forms in place, and returns what shows each new state of the bills.
export function billsCard(place, route, { delivery, members }) {
  const list = h("div");
  const issuing = h("div", { class: "row" }, button("Issue the bills", () => call("POST", `${route}/bills`),
    { question: "Issue the bills? This cannot be undone." }));
  const send = async (typed, element) => {
    const meter = words(typed.meter).map(word => word === "-" ? null : number(word, "Readings"));
    await call("POST", `${route}/readings`, { readings: [{ member: typed.member, meter }] });
    element.elements.meter.value = "";
  };
  fill(place, card("Bills", list, issuing, fold("Enter meter readings", form("Save readings", send, fields(
    h("label", {}, "Member",
      h("select", { name: "member" }, members.map(member => h("option", { value: member.member }, member.name)))),
    field("Readings", "meter", { required: true },
      `Net kWh in each of the ${delivery.slots} slots, with spaces; - if missing`))))));
  return bills => {
    issuing.hidden = Boolean(bills[0].issuedAt);
    redraw(list, quiet(`${issue(bills[0])} Once they are issued, a new reading gives a correction.`), billTable(bills));
  };
}
