// A member's view of the auctions.
import { read, follow, followOpenings, unless } from "./api.js";
import { h, fill, redraw, card, pair, quiet, notice, table, fold, facts, refresh } from "./dom.js";
import { dayCharts, priceCharts } from "./chart.js";
import { fixed, money, kWh, percent, productNames, bought, sold, energy } from "./format.js";
import { t, word } from "./language.js";
import { auctionTable } from "./auctions.js";
import { auctionTitle, statusBadge, closing, outOf, archivedNote } from "./auction.js";
import { ownBill, readBills } from "./bills.js";
import { tariffRisk } from "./markets.js";
import { byHand } from "./by-hand.js";

function volumes(delivery, title, prices, values) {
  const name = t("kWh bought, or below 0 sold", "Gekaufte kWh, unter 0 verkaufte");
  const header = [word.time, word.price, "kWh", `${t("Cost", "Kosten")}, ${delivery.currency}`];
  const rows = productNames(delivery).map((slot, j) =>
    [slot, fixed(prices[j], 4), fixed(values[j], 3), fixed(prices[j] * values[j])]);
  return [
    dayCharts(title, delivery, [{ name, kind: "main", bars: true, values }]),
    fold(word.asTable, table(title, header, rows)),
  ];
}

function ownPart({ registered, answered }) {
  if (!registered) return t("not registered", "nicht angemeldet");
  return answered ? t("answered", "geantwortet") : t("registered", "angemeldet");
}

const overview = ({ query, award }, { delivery, maxRounds }) => [
  auctionTitle(delivery.day),
  facts([
    ["Status", statusBadge(query.status)],
    query.deadline && query.round > 0 && [word.round, outOf(query.round, maxRounds)],
    closing(query.deadline),
    query.deadline && [t("Your part", "Ihr Stand"), ownPart(query)],
    award && [t("You buy", "Sie kaufen"), kWh(bought(energy(delivery, award.package)))],
    award && [t("You sell", "Sie verkaufen"), kWh(sold(energy(delivery, award.package)))],
  ]),
  query.reason && notice(query.reason),
];

function prices({ query, rounds, clearingPrices }, delivery) {
  if (clearingPrices) {
    return card(t("The day's prices", "Die Preise des Tages"),
      quiet(t("They hold for all alike.", "Sie gelten für alle gleich.")),
      priceCharts(delivery, word.price, clearingPrices));
  }
  return query.trialPrices && card(t(`Trial prices of round ${query.round}`, `Probepreise der Runde ${query.round}`),
    quiet(t("Nobody pays these. They only ask what you would trade.",
      "Diese Preise zahlt niemand. Sie fragen nur, was Sie handeln würden.")),
    priceCharts(delivery, word.price, query.trialPrices, rounds.at(-2)?.trialPrices));
}

function holding({ award, clearingPrices, rounds }, delivery) {
  if (award) {
    const title = t("Your award", "Ihr Zuschlag");
    return card(title,
      quiet(t("What you have planned to trade with your neighbours.", "Was Sie mit Ihren Nachbarn zu handeln planen.")),
      volumes(delivery, title, clearingPrices, award.package));
  }
  const last = rounds.findLast(round => round.package);
  if (!last) return null;
  const title = t(`Your answer to round ${last.round}`, `Ihre Antwort in Runde ${last.round}`);
  const cost = money(last.trialCost, delivery.currency);
  return card(title, quiet(t(`At its trial prices it would cost ${cost}.`, `Zu ihren Probepreisen würde sie ${cost} kosten.`)),
    volumes(delivery, title, last.trialPrices, last.package));
}

function origin({ shares }) {
  const offer = round => round ? t(`round ${round}`, `Runde ${round}`) : t("your plan without a market", "Ihr Plan ohne Markt");
  const parts = shares.map(share => `${percent(share.weight)} ${offer(share.round)}`).join(", ");
  return quiet(parts
    ? t(`Your award is made of your own offers: ${parts}.`, `Ihr Zuschlag besteht aus Ihren eigenen Geboten: ${parts}.`)
    : t("You trade nothing.", "Sie handeln nichts."));
}

function answers({ rounds, award }, delivery, chosen) {
  const title = t("Your answers, round by round", "Ihre Antworten, Runde für Runde");
  const choose = ({ round, trialPrices, package: values }) =>
    fill(chosen, h("h3", {}, `${word.round} ${round}`), volumes(delivery, `${word.round} ${round}`, trialPrices, values)).focus();
  const cells = answer => answer.package === null ? [`${word.round} ${answer.round}`, "–", "–", "–"] : [
    h("button", { type: "button", click: () => choose(answer) }, `${word.round} ${answer.round}`),
    ...[bought, sold].map(part => fixed(part(energy(delivery, answer.package)))), fixed(answer.trialCost),
  ];
  const header =
    [word.round, t("Buy, kWh", "Kauf, kWh"), t("Sell, kWh", "Verkauf, kWh"), `${t("Cost", "Kosten")}, ${delivery.currency}`];
  return rounds.length > 0
    && h("section", {}, fold(title, award && origin(award), table(title, header, rounds.map(cells)), chosen));
}

async function watch(place, auction, signal, changed) {
  const route = `auctions/${auction}`;
  const terms = await read(`${route}/terms`, signal);
  const { delivery } = terms;
  const [status, live, hand, past, chosen] = [h("section"), h("div"), h("div"), h("div"), h("div", { tabindex: -1 })];
  const showForm = byHand(hand, route, delivery);
  fill(place, status, live, hand, past);
  await follow(`${route}/statement`, signal, async statement => {
    const bill = await readBills(statement.query.status, terms.settlement, () => read(`${route}/bill`, signal));
    redraw(status, overview(statement, terms), tariffRisk(terms.settlement));
    redraw(live, pair(prices(statement, delivery), holding(statement, delivery)));
    redraw(past, bill && ownBill(bill), answers(statement, delivery, chosen));
    showForm(statement);
    changed(statement.query.status);
  });
}

// Without a chosen auction, the page shows the latest and moves on when the next one opens.
export async function ownAuctionsPage(view, { market, route, base, id, signal }) {
  const auctions = await read(`${route}/auctions`, signal);
  const [current, place, all] = [id ?? auctions[0]?.id, h("div"), h("div")];
  const list = status =>
    redraw(all, auctionTable(auctions.map(each => each.id === current && status ? { ...each, status } : each), base));
  list();
  fill(view, place, card(t("All auctions", "Alle Auktionen"), all));
  const excuse = async error => {
    if (error.code === "archived") {
      const bill = await read(`auctions/${current}/bill`, signal).catch(unless("notSettled", "notRegistered"));
      return fill(place, archivedNote(), bill && ownBill(bill));
    }
    if (error.code !== "notRegistered" && error.code !== "recordDamaged") throw error;
    const absent = t("You were not a member for this auction.", "Bei dieser Auktion waren Sie nicht Mitglied.");
    fill(place, notice(error.code === "notRegistered" ? absent : error.message));
  };
  await Promise.all([
    current && watch(place, current, signal, list).catch(excuse),
    !id && followOpenings(market, signal, auction => auction.id === current || refresh()),
  ]);
}
