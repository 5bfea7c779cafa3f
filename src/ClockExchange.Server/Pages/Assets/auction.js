import { call, read, request, follow } from "./api.js";
import { h, fill, redraw, card, pair, heading, quiet, table, fold, badge, facts } from "./dom.js";
import { button } from "./forms.js";
import { chart, dayCharts, priceCharts } from "./chart.js";
import { fixed, money, percent, countdown, productNames, bought, sold, energy, sum } from "./format.js";
import { billsCard, readBills } from "./bills.js";
import { tariffRisk } from "./markets.js";

const mostChips = 200;

async function download(auction) {
  const href = URL.createObjectURL(await (await request("GET", `auctions/${auction}/record`)).blob());
  h("a", { href, download: `auction-${auction}.jsonl` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function overview({ status, reason, deadline, rounds, members }, result) {
  const registered = members.filter(member => member.registered).length;
  const closed = rounds.findLast(round => round.excessDemand);
  return [
    facts([
      ["Status", badge(status)],
      ["Registered", `${registered} of ${members.length}`],
      rounds.length && [deadline ? "Round" : "Rounds", rounds.length],
      status === "bidding" && ["Answered", `${rounds.at(-1).answers} of ${registered}`],
      deadline && ["Closes within", countdown(deadline)],
      closed && ["Imbalance index", percent((result ?? closed).imbalanceIndex)],
    ]),
    [reason, result && doubts(result)].flat().map(text => text && h("p", { class: "notice" }, text)),
  ];
}

function attendance({ status, members }) {
  const done = status === "registering" ? "registered" : "answered";
  const awaited = members.filter(member => status === "registering" ? !member.meterOnly : member.registered);
  const shown = awaited.length > mostChips ? awaited.filter(member => !member[done]).slice(0, mostChips) : awaited;
  return card(`Who has ${done}`, shown !== awaited && quiet(`Only the first ${mostChips} who have not are listed.`),
    h("ul", { class: "chips" }, shown.map(member => h("li", { class: member[done] ? "badge" : "badge waiting" },
      h("span", { role: "img", "aria-label": member[done] ? `${done}:` : "waiting for" }, member[done] ? "✓ " : "… "),
      member.name))));
}

const deficit = ({ products }, { trialPrices, excessDemand }) => sum(products.map((product, j) => {
  const atGrid = excessDemand[j] > 0 ? Math.max(product.export, product.import - product.localFee) : product.export;
  return (atGrid - trialPrices[j]) * excessDemand[j];
}));

function movement(progress, result) {
  const { delivery, rounds } = progress;
  const closed = rounds.filter(round => round.excessDemand);
  const [prices, excess] =
    [result?.prices ?? rounds.at(-1)?.trialPrices, result?.external.package ?? closed.at(-1)?.excessDemand];
  const name = result ? "Clearing prices" : "Trial prices";
  const balance = result ? "Trade with the grid" : `Imbalance of round ${closed.length}`;
  const names = productNames(delivery);
  const rows = delivery.products.map((product, j) => [
    names[j], fixed(product.export, 4), fixed(product.import, 4),
    prices && fixed(prices[j], 4), excess && fixed(excess[j]),
  ]);
  const costs = closed.map(round => deficit(delivery, round));
  return pair(
    card(name, !result && quiet("Nobody pays these. Each member is asked at or near them."),
      priceCharts(delivery, name, prices, !result && rounds.at(-2)?.trialPrices),
      fold("Prices as a table", table(name, ["Slot", "Export", "Import", "Price", "Shortage"], rows))),
    excess && card(balance, !result && quiet("What the members want to buy, less what they want to sell."),
      dayCharts(balance, delivery, [{ name: "kWh short, or below 0 left over", kind: "second", bars: true, values: excess }])),
    excess && card("Imbalance by round",
      quiet("What it would cost to leave it to the grid. At the grid's own price that is nothing."),
      chart("Cost of the imbalance by round", closed.map(round => String(round.round)), [
        { name: delivery.currency, kind: "second", bars: true, rounds: true, values: costs },
      ])),
    result && outcome(progress, result));
}

function outcome({ delivery, settlement }, result) {
  // Without the hedge, which trades nothing.
  const rest = energy(delivery, result.external.package.map((volume, j) => volume - (result.hedge?.package[j] ?? 0)));
  const purchases = sum(result.members.map(award => bought(energy(delivery, award.package))));
  return card("Result", settlement !== "tariff" && quiet("This is the plan. The meters decide what is shared."), facts([
    ["Ended by", result.status === "converged" ? "the tolerance" : "the round limit"],
    ["Traded locally", `${fixed(purchases - bought(rest))} kWh`],
    ["From the grid", `${fixed(bought(rest))} kWh`],
    ["To the grid", `${fixed(sold(rest))} kWh`],
    settlement === "tariff" && ["Paid to the grid", money(result.external.cost, delivery.currency)],
    result.welfareLossBound !== null && ["Welfare lost, at most", money(result.welfareLossBound, delivery.currency)],
  ]));
}

const doubts = ({ warnings, inconsistent }) =>
  [...warnings, inconsistent.length > 0 && `These answered inconsistently: ${inconsistent.join(", ")}.`];

const awards = (delivery, result) => card("Awards", table(
  "Awards", ["Member", "Buys, kWh", "Sells, kWh"], result.members.map(award =>
    [award.name, ...[bought, sold].map(part => fixed(part(energy(delivery, award.package))))])));

export async function auctionPage(view, market, auction, signal) {
  const route = `auctions/${auction}`;
  const { settings } = await read(`markets/${market}`, signal);
  const [title, status, present, charts, billing] = Array.from({ length: 5 }, () => h("div"));
  const cancel = h("span", {},
    button("Cancel auction", () => call("POST", `${route}/cancel`), { question: "Call this auction off?" }));
  fill(view, h("p", {}, h("a", { href: `#/markets/${market}` }, `← ${settings.name}`)), title,
    h("section", {}, status, h("div", { class: "row" }, cancel, button("Download the record", () => download(auction)))),
    present, charts, billing);
  let result, showBills, drawn;
  await follow(route, signal, async progress => {
    const { delivery } = progress;
    if (progress.status === "settled") result ??= await read(`${route}/result`, signal);
    cancel.hidden = !progress.deadline;
    fill(title, heading(`Auction for ${delivery.day}`));
    redraw(status, overview(progress, result), tariffRisk(progress.settlement));
    redraw(present, progress.deadline && attendance(progress));

    // Only once a round, since a click is lost on an element that is replaced under it.
    const stage = `${progress.status} ${progress.rounds.length}`;
    if (stage !== drawn) redraw(charts, movement(progress, result), result && awards(delivery, result));
    drawn = stage;
    const bills = await readBills(progress.status, progress.settlement, () => read(`${route}/bills`, signal));
    if (bills) (showBills ??= billsCard(billing, route, progress))(bills);
  });
}
