// How an auction arrives at its prices, round by round.
import { h, card, pair, quiet, table, fold, facts } from "./dom.js";
import { chart, dayCharts, priceCharts } from "./chart.js";
import { fixed, money, percent, productNames, sum } from "./format.js";
import { t, word } from "./language.js";

const endings = {
  converged: t("on target", "am Ziel"),
  roundLimit: t("out of rounds", "am Rundenlimit"),
  overloaded: t("network overloaded", "Netz überlastet"),
};

const deficit = ({ products }, { trialPrices, excessDemand }) => sum(products.map((product, j) => {
  const atGrid = excessDemand[j] > 0 ? Math.max(product.export, product.import - product.localFee) : product.export;
  return (atGrid - trialPrices[j]) * excessDemand[j];
}));

const shortage = (title, delivery, values) => dayCharts(title, delivery, [
  { name: t("kWh short, or below 0 left over", "Fehlende kWh, unter 0 übrige"), kind: "second", bars: true, values },
]);

export function priceCard(title, delivery, { prices, previous, excess, note }) {
  const names = productNames(delivery);
  const header = [word.time, word.exportPrice, word.importPrice, word.price, t("kWh short", "Fehlende kWh")];
  const rows = delivery.products.map((product, j) => [
    names[j], fixed(product.export, 4), fixed(product.import, 4), prices && fixed(prices[j], 4), excess && fixed(excess[j]),
  ]);
  return card(title, note, priceCharts(delivery, word.price, prices, previous), fold(word.asTable, table(title, header, rows)));
}

function convergence(delivery, closed) {
  const title = t("The mismatch, round by round", "Die Abweichung, Runde für Runde");
  return card(title,
    quiet(t(
      "What it would cost to leave the difference between buyers and sellers to the grid. The rounds bring it towards 0.",
      "Was es kosten würde, den Unterschied zwischen Kauf und Verkauf dem Netz zu überlassen. Die Runden bringen das gegen 0.")),
    chart(title, closed.map(round => String(round.round)), [
      { name: delivery.currency, kind: "second", bars: true, centred: true,
        values: closed.map(round => deficit(delivery, round)) },
    ]));
}

function balance(title, delivery, excess) {
  const note =
    t("What the members want to buy, less what they want to sell.", "Was die Mitglieder kaufen wollen, abzüglich Verkauf.");
  return card(title, quiet(note), shortage(title, delivery, excess));
}

// While the auction is open, or if it was called off.
export function roundsSoFar({ delivery, rounds }) {
  const closed = rounds.filter(round => round.excessDemand);
  const excess = closed.at(-1)?.excessDemand;
  const note = quiet(t(
    "Nobody pays these. Each member is asked what it would trade at or near them.",
    "Diese Preise zahlt niemand. Jedes Mitglied wird gefragt, was es ungefähr dazu handeln würde."));
  return pair(
    priceCard(t("Trial prices", "Probepreise"), delivery,
      { prices: rounds.at(-1)?.trialPrices, previous: rounds.at(-2)?.trialPrices, excess, note }),
    excess && balance(t(`What was short in round ${closed.length}`, `Was in Runde ${closed.length} fehlte`), delivery, excess),
    excess && convergence(delivery, closed));
}

export const howItWent = ({ delivery, rounds }, result) => h("section", {}, fold(
  t("How the prices were found", "Wie die Preise entstanden"),
  quiet(t(
    "In each round the members said what they would trade at trial prices. Prices rose where too much was wanted, and fell where "
    + "too much was offered.",
    "In jeder Runde sagten die Mitglieder, was sie zu Probepreisen handeln würden. Die Preise stiegen, wo zu viel verlangt "
    + "wurde, und fielen, wo zu viel angeboten wurde.")),
  facts([
    [t("Rounds", "Runden"), rounds.length],
    [t("Stopped", "Beendet"), endings[result.status]],
    [t("Imbalance left to the grid", "Ungleichgewicht für das Netz"), percent(result.imbalanceIndex)],
    result.welfareLossBound !== null
      && [t("Most that a better plan could gain", "Höchster Gewinn eines besseren Plans"),
        money(result.welfareLossBound, delivery.currency)],
  ]),
  pair(
    balance(t("Trade with the grid", "Handel mit dem Netz"), delivery, result.external.package),
    convergence(delivery, rounds.filter(round => round.excessDemand)))));
