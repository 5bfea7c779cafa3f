import { call, read, followOpenings } from "./api.js";
import { h, fill, redraw, card, quiet, link, table } from "./dom.js";
import { form, field, fields } from "./forms.js";
import { t, word } from "./language.js";
import { today, shift, date, moment } from "./periods.js";
import { auctionPage, statusBadge } from "./auction.js";

const withoutDayPrices = t("on the standing prices", "zu den festen Preisen");

export const auctionTable = (auctions, base) => auctions.length === 0
  ? quiet(t("There has been no auction yet.", "Es gab noch keine Auktion."))
  : table(word.auctions, [word.deliveryDay, "Status"],
    auctions.map(auction => [
      link(`${base}/auctions/${auction.id}`, date(auction.day)),
      [statusBadge(auction.status), auction.onStandingPrices && h("small", {}, withoutDayPrices)],
    ]), "long");

// Tomorrow by the market's clock, or the first later day that has not been sold.
function freeDay(timeZone, auctions) {
  let day = shift(today(timeZone), 1);
  while (auctions.some(auction => auction.day === day && auction.status === "settled")) day = shift(day, 1);
  return day;
}

export async function auctionsPage(view, context) {
  if (context.id) return auctionPage(view, context);
  const { market, route, base, settings, nextStart, signal } = context;
  const auctions = await read(`${route}/auctions`, signal);
  const list = h("div", {}, auctionTable(auctions, base));
  const start = async entered =>
    location.hash = `${base}/auctions/${(await call("POST", `${route}/auctions`, { day: entered.text("day") })).id}`;
  const next = nextStart && moment(nextStart, settings.timeZone);
  fill(view,
    card(t("Next auction", "Nächste Auktion"),
      quiet(t(
        "An auction finds a price for each part of a day, so that batteries, cars and heat pumps run when neighbours have "
        + "power to spare.",
        "Eine Auktion findet für jeden Teil des Tages einen Preis, damit Speicher, Autos und Wärmepumpen laufen, wenn Nachbarn "
        + "Strom übrig haben."),
      next && t(` The next starts by itself on ${next}.`, ` Die nächste startet von selbst am ${next}.`)),
      form(t("Start auction", "Auktion starten"), start,
        fields(field(word.deliveryDay, "day", { type: "date", required: true, value: freeDay(settings.timeZone, auctions) })))),
    card(t("All auctions", "Alle Auktionen"), list));
  await followOpenings(market, signal, async () => redraw(list, auctionTable(await read(`${route}/auctions`, signal), base)));
}
