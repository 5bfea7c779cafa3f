import { h, card, quiet, link, fold } from "./dom.js";
import { t, countMembers } from "./language.js";
import { date, periodName } from "./periods.js";
import { tariffRisk } from "./markets.js";

// The list comes sorted by kind. Any more of one kind are folded away, so that they hide no other.
const mostOfAKind = 2;

// For each kind of thing to do: its page, and its words.
const tasks = {
  chooseSettlement: () => ["settings", t("Choose the settlement firm", "Die verbindliche Abrechnung wählen")],
  addMembers: () => ["members", t("Add the members", "Mitglieder aufnehmen")],
  addReadings: ({ month, members }) => month
    ? [`readings/${month}`, t(
      `Add the readings of ${periodName(month)}: some are missing for ${countMembers(members)}`,
      `Messwerte für ${periodName(month)} nachtragen: Lücken für ${countMembers(members)}`)]
    : ["readings", t("Add the first readings", "Die ersten Messwerte hochladen")],
  checkPriceFeed: ({ day }) =>
    ["prices", t(`Get the missing prices, from ${date(day)} on`, `Fehlende Preise ab dem ${date(day)} besorgen`)],
  checkSunFeed: ({ day }) => ["prices",
    t(`Check why the sunshine of ${date(day)} is unknown`, `Prüfen, warum die Einstrahlung für den ${date(day)} fehlt`)],
  auctionedOnStandingPrices: ({ day, auction }) => [`auctions/${auction}`, t(
    `Look at the auction for ${date(day)}: the day's prices had not arrived, so it used the standing ones`,
    `Die Auktion für den ${date(day)} ansehen: Die Tagespreise fehlten, daher lief sie zu den festen Preisen`)],
  confirmAwards: ({ day, auction }) => [`auctions/${auction}`,
    t(`Confirm the flexibility of ${date(day)}`, `Flexibilität vom ${date(day)} bestätigen`)],
  issueStatements: ({ month }) => [`statements/${month}`,
    t(`Issue the statements for ${periodName(month)}`, `Abrechnungen für ${periodName(month)} ausstellen`)],
  inviteMembers: ({ members }) => ["members",
    t(`Invite ${countMembers(members)} who cannot sign in yet`, `${countMembers(members)} ohne Zugang einladen`)],
};

export function todoCard(todo, { base, settings }) {
  const item = task => {
    const [page, text] = tasks[task.kind](task);
    return h("li", {}, link(`${base}/${page}`, text));
  };
  const list = some => h("ul", { class: "todo" }, some.map(item));
  const isFirst = (task, i) => todo[i - mostOfAKind]?.kind !== task.kind;
  const later = todo.filter((task, i) => !isFirst(task, i));
  return card(t("What needs doing", "Was zu tun ist"),
    todo.length > 0 ? list(todo.filter(isFirst)) : quiet(t("Nothing at the moment.", "Im Moment nichts.")),
    later.length > 0 && fold(t(`${later.length} more`, `${later.length} weitere`), list(later)),
    tariffRisk(settings.settlement));
}
