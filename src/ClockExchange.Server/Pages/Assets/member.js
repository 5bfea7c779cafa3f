import { read, follow, followOpenings } from "./api.js";
import { h, fill, redraw, card, pair, heading, quiet, table, fold, badge, facts } from "./dom.js";
import { dayCharts, priceCharts } from "./chart.js";
import { fixed, money, percent, countdown, productNames, bought, sold, energy } from "./format.js";
import { auctionTable } from "./market.js";
import { ownBill, readBills } from "./bills.js";
import { tariffRisk } from "./markets.js";
import { byHand } from "./by-hand.js";

const volumeChart = (delivery, title, values) =>
  dayCharts(title, delivery, [{ name: "kWh bought, or below 0 sold", kind: "main", bars: true, values }]);

const volumeTable = (delivery, title, prices, volumes) => fold(`${title} as a table`, table(
  title, ["Slot", "Price", "kWh", `Cost, ${delivery.currency}`],
  productNames(delivery).map((name, j) => [name, fixed(prices[j], 4), fixed(volumes[j], 3), fixed(prices[j] * volumes[j])])));

const overview = ({ query, award }, { delivery, maxRounds }) => [
  facts([
    ["Delivery day", delivery.day],
    ["Status", badge(query.status)],
    query.round > 0 && ["Round", query.deadline ? `${query.round} of at most ${maxRounds}` : query.round],
    query.deadline && ["Closes within", countdown(query.deadline)],
    query.deadline && ["Your part", !query.registered ? "not registered" : query.answered ? "answered" : "registered"],
    award && ["You buy", `${fixed(bought(energy(delivery, award.package)))} kWh`],
    award && ["You sell", `${fixed(sold(energy(delivery, award.package)))} kWh`],
  ]),
  query.reason && h("p", { class: "notice" }, query.reason),
];

function prices({ query, rounds, clearingPrices }, delivery) {
  if (clearingPrices) {
    return card("Clearing prices", quiet("They hold for all alike."), priceCharts(delivery, "Price", clearingPrices));
  }
  return query.trialPrices && card(`Trial prices of round ${query.round}`,
    quiet("Nobody pays these. They only ask what you would trade."),
    priceCharts(delivery, "Trial price", query.trialPrices, rounds.at(-2)?.trialPrices));
}

function holding({ award, clearingPrices, rounds }, delivery) {
  if (award) {
    const parts = award.shares.map(share => `${percent(share.weight)} ${share.round ? `round ${share.round}` : "plan alone"}`);
    return card("Your award", quiet(parts.length ? `Made of your own offers: ${parts.join(", ")}.` : "You trade nothing."),
      volumeChart(delivery, "Award", award.package), volumeTable(delivery, "Award", clearingPrices, award.package));
  }
  const last = rounds.findLast(round => round.package);
  return last && card(`Your answer to round ${last.round}`,
    quiet(`At its trial prices it would cost ${money(last.trialCost, delivery.currency)}.`),
    volumeChart(delivery, "Answer", last.package), volumeTable(delivery, "Answer", last.trialPrices, last.package));
}

function answers({ rounds }, delivery, choose) {
  const row = ({ round, package: volumes, trialCost }) => volumes === null ? [`Round ${round}`, "–", "–", "–"] : [
    h("button", { type: "button", click: () => choose(round) }, `Round ${round}`),
    fixed(bought(energy(delivery, volumes))), fixed(sold(energy(delivery, volumes))), fixed(trialCost),
  ];
  return rounds.length > 0 && card("Your answers",
    table("Answers", ["Answer", "Buy, kWh", "Sell, kWh", `Trial cost, ${delivery.currency}`], rounds.map(row)));
}

async function watch(place, auction, signal, changed) {
  const route = `auctions/${auction}`;
  const terms = await read(`${route}/terms`, signal);
  const { delivery } = terms;
  const [status, live, hand, past, chosen] = [h("section"), h("div"), h("div"), h("div"), h("div", { tabindex: -1 })];
  const showForm = byHand(hand, route, delivery);
  fill(place, status, live, hand, past, chosen);
  await follow(`${route}/statement`, signal, async statement => {
    const bill = await readBills(statement.query.status, terms.settlement, () => read(`${route}/bill`, signal));
    const choose = number => {
      const { trialPrices, package: volumes } = statement.rounds[number - 1];
      fill(chosen, card(`Round ${number}`, volumeChart(delivery, `Round ${number}`, volumes),
        volumeTable(delivery, `Round ${number}`, trialPrices, volumes))).focus();
    };
    redraw(status, overview(statement, terms), tariffRisk(terms.settlement));
    redraw(live, pair(prices(statement, delivery), holding(statement, delivery)));
    redraw(past, pair(bill && ownBill(bill), answers(statement, delivery, choose)));
    showForm(statement);
    changed(statement.query.status);
  });
}

// Without a chosen auction, the page shows the latest and moves on when the next one opens.
export async function memberPage(view, me, chosen, signal) {
  const auctions = await read(`markets/${me.market}/auctions`, signal);
  const [current, place, all] = [chosen ?? auctions[0]?.id, h("div"), h("div")];
  const list = status => redraw(all, auctionTable(
    auctions.map(each => each.id === current && status ? { ...each, status } : each), each => `#/auctions/${each.id}`));
  list();
  fill(view, heading(me.marketName), place, card("All auctions", all));
  const excuse = error => {
    if (error.code !== "notRegistered" && error.code !== "recordDamaged") throw error;
    const reason = error.code === "notRegistered" ? "This auction began before you were enrolled." : error.message;
    fill(place, h("p", { class: "notice" }, reason));
  };
  await Promise.all([
    current && watch(place, current, signal, list).catch(excuse),
    !chosen && followOpenings(me.market, signal, auction => auction.id === current || dispatchEvent(new Event("hashchange"))),
  ]);
}
