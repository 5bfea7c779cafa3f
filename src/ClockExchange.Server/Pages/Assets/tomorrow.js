// Tomorrow's cheap hours: by the auction once it has settled, and until then by the supplier's prices.
import { read, unless } from "./api.js";
import { h, card, quiet } from "./dom.js";
import { chart } from "./chart.js";
import { fixed, clock, energy, sum } from "./format.js";
import { t, word } from "./language.js";
import { shift, today, localDay, localClock } from "./periods.js";

// An hour is cheap if its price lies within this lowest part of the day's range.
const cheapPart = 0.25;

const mostStretches = 3;

const minute = 60_000;

// The longest runs of cheap slots, in order of time, each as its first slot and the one after its last.
function cheapStretches(prices) {
  const [least, most] = [Math.min(...prices), Math.max(...prices)];
  const isCheap = slot => prices[slot] <= least + cheapPart * (most - least);
  const stretches = [];
  for (const slot of [...prices.keys()].filter(isCheap)) {
    if (isCheap(slot - 1)) stretches.at(-1)[1] = slot + 1;
    else stretches.push([slot, slot + 1]);
  }
  const length = ([first, end]) => end - first;
  return stretches.sort((a, b) => length(b) - length(a)).slice(0, mostStretches).sort((a, b) => a[0] - b[0]);
}

function draw({ labels, supplier, local }, currency) {
  const title = t("Tomorrow's cheap hours", "Günstige Stunden morgen");
  const prices = supplier.map((price, slot) => Math.min(price, local?.[slot] ?? price));
  const source = !local && quiet(t(
    "These are the supplier's prices, since no auction has set a price for tomorrow.",
    "Das sind die Preise des Lieferanten, denn für morgen hat keine Auktion einen Preis ermittelt."));
  if (Math.max(...prices) - Math.min(...prices) < 1e-3) {
    const price = `${fixed(prices[0], 3)} ${currency}`;
    return card(title, h("p", {}, t(`A kWh costs ${price} all day.`, `Eine kWh kostet den ganzen Tag ${price}.`)), source);
  }
  const stretch = ([first, end]) => h("li", {}, h("strong", {}, `${labels[first]}–${labels[end] ?? "24:00"}`),
    ` ${t("about", "etwa")} ${fixed(sum(prices.slice(first, end)) / (end - first))} ${currency}/kWh`);
  return card(title, h("ul", { class: "plain" }, cheapStretches(prices).map(stretch)), chart(title, labels, [
    { name: `${word.fromGrid}, ${currency}/kWh`, kind: local ? "bound" : "main", values: supplier },
    local && { name: t("From neighbours, with the network fee", "Von Nachbarn, mit Netzentgelt"), kind: "main", values: local },
  ].filter(Boolean)), source);
}

function auctioned(delivery, supplier, clearing) {
  const products = energy(delivery, delivery.products);
  return {
    labels: products.map(clock),
    supplier: supplier ?? products.map(product => product.import),
    local: products.map((product, slot) => clearing[slot] + product.localFee),
  };
}

async function settledAuction({ route, signal }, day) {
  const auction = (await read(`${route}/auctions?day=${day}`, signal)).find(each => each.status === "settled");
  return auction && (part => read(`auctions/${auction.id}${part}`, signal));
}

// A list has prices for equal parts of the day by the clock. On a day when the clocks change, it may have one for each slot.
function labelsOf(count, day, { timeZone, slotMinutes }) {
  const quarters = Array.from({ length: 4 * 52 }, (_, i) => Date.parse(day) + (15 * i - 14 * 60) * minute);
  const within = quarters.filter(time => localDay(time, timeZone) === day);
  const label = count * slotMinutes === 15 * within.length
    ? i => localClock(within[0] + i * slotMinutes * minute, timeZone)
    : i => localClock(i * 24 * 60 * minute / count, "UTC");
  return Array.from({ length: count }, (_, i) => label(i));
}

async function gridPrices(context, day) {
  const auction = await settledAuction(context, day);
  if (auction) return auctioned((await auction("")).delivery, null, (await auction("/result")).prices);
  const dated = await read(`${context.route}/tariffs/${day}`, context.signal).catch(unless("notFound"));
  const supplier = (dated ?? context.settings.grid).import;
  return { labels: labelsOf(supplier.length, day, context.settings), supplier };
}

async function ownPrices(context, day) {
  const auction = await settledAuction(context, day);
  const terms = await auction?.("/terms").catch(unless("notRegistered", "recordDamaged"));
  if (terms) return auctioned(terms.delivery, terms.tariff.import, (await auction("/statement")).clearingPrices);
  const { timeZone } = context.settings;
  const rates = (await read("me/tariff", context.signal)).filter(rate => localDay(rate.start, timeZone) === day);
  return { labels: rates.map(rate => localClock(rate.start, timeZone)), supplier: rates.map(rate => rate.value) };
}

export async function tomorrowCard(context) {
  const { timeZone, currency } = context.settings;
  const prices = await (context.me.member ? ownPrices : gridPrices)(context, shift(today(timeZone), 1));
  return prices.supplier.length > 0 && draw(prices, currency);
}
