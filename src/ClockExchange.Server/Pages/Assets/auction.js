import { call, read, follow, unless } from "./api.js";
import { h, fill, redraw, card, pair, quiet, notice, row, table, badge, facts, searchable } from "./dom.js";
import { button } from "./forms.js";
import { download } from "./files.js";
import { fixed, money, kWh, countdown, bought, sold, energy, sum } from "./format.js";
import { t, word } from "./language.js";
import { date } from "./periods.js";
import { billsCard, billTable, readBills } from "./bills.js";
import { tariffRisk } from "./markets.js";
import { networkOutcome } from "./network.js";
import { priceCard, roundsSoFar, howItWent } from "./rounds.js";

const mostChips = 200;

const statuses = {
  registering: t("registering", "Anmeldung"),
  bidding: t("bidding", "läuft"),
  settled: t("settled", "abgeschlossen"),
  cancelled: t("cancelled", "abgesagt"),
  damaged: t("damaged", "beschädigt"),
};

export const statusBadge = status => badge(statuses[status], status === "cancelled" || status === "damaged");

export const auctionTitle = day => h("h2", {}, t(`Auction for ${date(day)}`, `Auktion für den ${date(day)}`));

export const closing = deadline => deadline && [t("Closes within", "Schließt in"), countdown(deadline)];

export const outOf = (part, whole) => t(`${part} of ${whole}`, `${part} von ${whole}`);

function planned({ delivery, settlement }, result) {
  // Without the hedge, which trades nothing.
  const rest = energy(delivery, result.external.package.map((volume, j) => volume - (result.hedge?.package[j] ?? 0)));
  const purchases = sum(result.members.map(award => bought(energy(delivery, award.package))));
  return [
    [word.fromNeighbours, kWh(purchases - bought(rest))],
    [word.fromGrid, kWh(bought(rest))],
    [word.toGrid, kWh(sold(rest))],
    settlement === "tariff" && [t("Paid to the grid", "An das Netz gezahlt"), money(result.external.cost, delivery.currency)],
  ];
}

const doubts = ({ warnings, inconsistent }) => [
  ...warnings,
  inconsistent.length > 0
    && `${t("These answered inconsistently", "Widersprüchlich geantwortet haben")}: ${inconsistent.join(", ")}.`,
];

function overview(progress, result) {
  const { status, reason, deadline, rounds, members, delivery, settlement } = progress;
  const registered = members.filter(member => member.registered).length;
  return [
    auctionTitle(delivery.day),
    facts([
      ["Status", statusBadge(status)],
      [t("Taking part", "Nehmen teil"), outOf(registered, members.length)],
      status === "bidding" && [word.round, rounds.length],
      status === "bidding" && [t("Answered", "Geantwortet"), outOf(rounds.at(-1).answers, registered)],
      closing(deadline),
      ...result ? planned(progress, result) : [],
    ]),
    result && settlement !== "tariff"
      && quiet(t("This is the plan. The meters decide what is shared.",
        "Das ist der Plan. Was geteilt wird, bestimmen die Zähler.")),
    [reason, result && doubts(result)].flat().map(text => text && notice(text)),
    tariffRisk(settlement),
  ];
}

function attendance({ status, members }) {
  const isRegistering = status === "registering";
  const isDone = member => isRegistering ? member.registered : member.answered;
  const awaited = members.filter(member => isRegistering ? !member.meterOnly : member.registered);
  const shown = awaited.length > mostChips ? awaited.filter(member => !isDone(member)).slice(0, mostChips) : awaited;
  const mark = done => h("span", { role: "img", "aria-label": done ? t("done:", "erledigt:") : t("waiting for", "warten auf") },
    done ? "✓ " : "… ");
  return card(isRegistering ? t("Who has registered", "Wer angemeldet ist") : t("Who has answered", "Wer geantwortet hat"),
    shown !== awaited && quiet(t(
      `Only the first ${mostChips} who have not are listed.`, `Hier stehen nur die ersten ${mostChips}, die noch fehlen.`)),
    h("ul", { class: "chips" }, shown.map(member => h("li", {}, badge([mark(isDone(member)), member.name], !isDone(member))))));
}

function outcome(progress, result) {
  const { delivery } = progress;
  const title = t("Awards", "Zuschläge");
  const header = [word.member, t("Buys, kWh", "Kauft, kWh"), t("Sells, kWh", "Verkauft, kWh")];
  const cells = award => [award.name, ...[bought, sold].map(part => fixed(part(energy(delivery, award.package))))];
  return [
    pair(
      priceCard(t("The day's prices", "Die Preise des Tages"), delivery,
        { prices: result.prices, excess: result.external.package }),
      card(title, searchable(result.members, some => table(title, header, some.map(cells), "long")))),
    result.network && networkOutcome(result.network, delivery),
    howItWent(progress, result),
  ];
}

export const archivedNote = () => notice(t(
  "This auction has been archived. Its bills are kept here, and its rounds in its record.",
  "Diese Auktion ist archiviert. Ihre Rechnungen stehen hier, ihre Runden im Protokoll."));

export async function auctionPage(view, { id, signal }) {
  const route = `auctions/${id}`;
  const [status, present, confirming, charts, billing] = Array.from({ length: 5 }, () => h("div"));
  const cancel = h("span", {}, button(t("Cancel auction", "Auktion absagen"), () => call("POST", `${route}/cancel`),
    { question: t("Call this auction off?", "Diese Auktion absagen?") }));
  const record = button(t("Download the record", "Protokoll herunterladen"),
    () => download(`${route}/record`, `auction-${id}.jsonl`));
  fill(view, h("section", {}, status, row(cancel, record)), present, confirming, charts, billing);
  let result, showBills, drawn;
  const show = async progress => {
    if (progress.status === "settled") result ??= await read(`${route}/result`, signal);
    cancel.hidden = !progress.deadline;
    redraw(status, overview(progress, result));
    redraw(present, progress.deadline && attendance(progress));

    // Only once a round, since a click is lost on an element that is replaced under it.
    const stage = `${progress.status} ${progress.rounds.length}`;
    if (stage !== drawn) redraw(charts, result ? outcome(progress, result) : roundsSoFar(progress));
    drawn = stage;
    const bills = await readBills(progress.status, progress.settlement, () => read(`${route}/bills`, signal));
    if (bills) (showBills ??= billsCard(billing, confirming, route, progress))(bills);
  };
  await follow(route, signal, show).catch(unless("archived"));

  // Only an archived auction gets this far.
  const bills = await read(`${route}/bills`, signal).catch(unless("notSettled"));
  fill(view, h("section", {}, archivedNote(), bills && billTable(bills), row(record)));
}
