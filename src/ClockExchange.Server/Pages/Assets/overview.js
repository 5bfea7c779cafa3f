import { read, followOpenings, untilClosed } from "./api.js";
import { h, fill, quiet, success, link, table, fold, facts, tabs, searchable } from "./dom.js";
import { chart } from "./chart.js";
import { fixed, money, kWh, percent, clock, numberRepeats } from "./format.js";
import { t, word } from "./language.js";
import { today, shift, yearOf, monthOf, unitOf, date, periodName, shortName, stepper } from "./periods.js";
import { billedByTariff } from "./markets.js";
import { todoCard } from "./todo.js";
import { tomorrowCard } from "./tomorrow.js";

const units = { day: word.day, month: word.month, year: t("Year", "Jahr") };

const flows = {
  sharedBought: word.fromNeighbours, fromGrid: word.fromGrid, sharedSold: word.toNeighbours, toGrid: word.toGrid,
};

const mostYearsBack = 5;

const hasSharing = figures => figures.sharedBought + figures.sharedSold > 0;

// Readings often come weeks late, so the page opens on the latest month in which anything was shared.
async function latest(get, yesterday) {
  const current = await get(monthOf(yesterday));
  if (hasSharing(current.total)) return current;
  for (let back = 0; back <= mostYearsBack; back++) {
    const month = (await get(shift(yearOf(yesterday), -back))).parts.findLast(part => hasSharing(part.figures));
    if (month) return get(month.period);
  }
  return current;
}

function periodBar({ period, parts }, address, yesterday) {
  const inside = parts.findLast(part => hasSharing(part.figures))?.period ?? period;
  const day = [`${inside}-01-01`.slice(0, 10), yesterday].sort()[0];
  const targets = { day, month: monthOf(day), year: yearOf(day) };
  const entries = Object.entries(units).map(([unit, name]) => [name, address(targets[unit]), unit === unitOf(period)]);
  return h("div", { class: "bar" }, stepper(period, address, yesterday), tabs(t("Period", "Zeitraum"), entries, "switch"));
}

// A member who mostly sells is told what became of its own power.
function meaning(total, isMember) {
  const part = (shared, rest) => percent(Number((shared / (shared + rest)).toFixed(2)));
  if (!hasSharing(total)) {
    return t(
      "Nothing has been shared in this time. A day counts once it has ended and its readings are in.",
      "In dieser Zeit wurde nichts geteilt. Ein Tag zählt, sobald er vorbei ist und seine Messwerte vorliegen.");
  }
  const [taken, supplied] = [part(total.sharedSold, total.toGrid), part(total.sharedBought, total.fromGrid)];
  return [
    isMember && total.sharedSold > total.sharedBought
      ? t(`Neighbours took ${taken} of what you fed in.`, `${taken} Ihrer Einspeisung gingen an Nachbarn.`)
      : t(`Neighbours supplied ${supplied} of the power bought.`, `${supplied} des bezogenen Stroms kamen von Nachbarn.`),
    t(" The saving is against the supplier's prices.", " Die Ersparnis gilt gegenüber den Preisen des Lieferanten."),
    total.missingReadings > 0 && t(" Some readings are still missing.", " Es fehlen noch Messwerte."),
  ];
}

function headline({ total, currency, daysBilledByAuction }, isMember) {
  const shown = Object.keys(flows).filter(flow => isMember || flow !== "sharedSold");
  return [
    facts([
      [isMember ? t("You saved", "Sie haben gespart") : t("Members saved", "Gemeinsam gespart"), money(total.saving, currency)],
      ...shown.map(flow => [flows[flow], kWh(total[flow])]),
    ], "headline"),
    quiet(meaning(total, isMember)),
    billedByTariff(daysBilledByAuction),
  ];
}

// The longer bar of each pair is drawn first, so that the grid's part shows beyond the neighbours'.
function flowChart(labels, figures, { centred, isMember }) {
  const series = (name, kind, value) => ({ name, kind, bars: true, centred, values: figures.map(value) });
  return chart(t("kWh bought and sold", "Bezogene und gelieferte kWh"), labels, [
    series(`${word.fromGrid}, kWh`, "pale", each => each.sharedBought + each.fromGrid),
    series(word.fromNeighbours, "main", each => each.sharedBought),
    series(word.toGrid, "sunny", each => -each.toGrid - (isMember ? each.sharedSold : 0)),
    isMember && series(word.toNeighbours, "second", each => -each.sharedSold),
  ].filter(each => each && each.values.some(Boolean)));
}

const flowHeader = Object.values(flows).map(name => `${name}, kWh`);

const flowCells = (figures, decimals) => Object.keys(flows).map(flow => fixed(figures[flow], decimals));

const figureTable = (title, first, currency, rows) => table(title, [first, `${word.saved}, ${currency}`, ...flowHeader],
  rows.map(([name, figures]) => [name, fixed(figures.saving), ...flowCells(figures, 1)]));

function course({ period, parts, slots, currency, total }, address, isMember) {
  if (!Object.keys(flows).some(flow => total[flow] > 0)) return null;
  if (unitOf(period) === "day") {
    const names = numberRepeats(slots.map(clock));
    const rows = slots.map((slot, i) => [names[i], hasSharing(slot) ? fixed(slot.price, 3) : "–", ...flowCells(slot, 3)]);
    return [
      flowChart(slots.map(clock), slots, { isMember }),
      fold(word.asTable, table(periodName(period), [word.time, `${word.price}, ${currency}/kWh`, ...flowHeader], rows)),
    ];
  }
  const rows = parts.map(part => [link(address(part.period), periodName(part.period)), part.figures]);
  return [
    flowChart(parts.map(part => shortName(part.period)), parts.map(part => part.figures), { centred: true, isMember }),
    fold(word.asTable, figureTable(periodName(period), units[unitOf(parts[0].period)], currency, rows)),
  ];
}

const byMember = ({ members, currency }) => members.length > 0 && fold(t("Show each member", "Je Mitglied zeigen"),
  searchable(members, some => figureTable(word.members, word.member, currency, some.map(each => [each.name, each.figures]))));

async function figuresCard({ me, route, base, period, settings, signal }) {
  const get = asked => read(`${me.member ? "me" : route}/overview/${asked}`, signal);
  const address = asked => `${base}/overview/${asked}`;
  const yesterday = shift(today(settings.timeZone), -1);
  const overview = await (period ? get(period) : latest(get, yesterday));
  const isMember = Boolean(me.member);
  return h("section", {},
    periodBar(overview, address, yesterday), headline(overview, isMember),
    course(overview, address, isMember), byMember(overview));
}

// Points to an auction for as long as it is open, and then draws tomorrow's prices anew.
function announceAuctions(place, tomorrow, context) {
  const { market, base, signal } = context;
  return followOpenings(market, signal, async ({ id, day }) => {
    fill(place, success(t(`The auction for ${date(day)} is under way. `, `Die Auktion für den ${date(day)} läuft. `),
      link(`${base}/auctions/${id}`, t("Watch it", "Zusehen"))));
    await untilClosed(market, id, signal);
    fill(place);
    fill(tomorrow, await tomorrowCard(context));
  });
}

export async function overviewPage(view, context) {
  const { me, route, signal } = context;
  const [todo, figures, prices] =
    await Promise.all([!me.member && read(`${route}/todo`, signal), figuresCard(context), tomorrowCard(context)]);
  const [live, tomorrow] = [h("div", { role: "status" }), h("div", {}, prices)];
  fill(view, live, todo && todoCard(todo, context), figures, tomorrow);
  await announceAuctions(live, tomorrow, context);
}
