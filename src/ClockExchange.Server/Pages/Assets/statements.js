import { call, read, query, unless } from "./api.js";
import { h, fill, card, quiet, notice, success, row, link, table, facts, searchable, refresh } from "./dom.js";
import { button } from "./forms.js";
import { download } from "./files.js";
import { fixed, money, sum } from "./format.js";
import { t, word, language, countMembers, countDays } from "./language.js";
import { today, shift, monthOf, unitOf, moment, periodName, stepper } from "./periods.js";
import { billedByTariff } from "./markets.js";
import { statementSheet } from "./statement.js";

const numberWord = t("No.", "Nr.");

const creditNote = () => quiet(t(
  "What is due includes any corrections. Below 0 it is a credit.",
  "Der zu zahlende Betrag enthält die Korrekturen. Unter 0 ist er ein Guthaben."));

const sheetPage = (statement, back, pdf) => [
  h("div", { class: "bar" }, link(back, `← ${word.statements}`),
    row(button(t("Download as PDF", "Als PDF herunterladen"), () => download(pdf)))),
  statementSheet(statement),
];

function cautions({ month, members, issuedAt, daysBilledByAuction, unconfirmedDays }, base) {
  const lacking = members.filter(member => member.metering.missingReadings > 0).length;
  return [
    !issuedAt && lacking > 0 && notice(t(
      `Readings are missing for ${countMembers(lacking)}. If you issue now, a later statement corrects them. `,
      `Für ${countMembers(lacking)} fehlen Messwerte. Stellen Sie jetzt aus, folgt später eine Korrektur. `),
    link(`${base}/readings/${month}`, t("See which", "Welche?"))),
    unconfirmedDays.length > 0 && notice(t(
      `Left out until you confirm it: the flexibility of ${countDays(unconfirmedDays.length)}.`,
      `Nicht enthalten, bis Sie sie bestätigen: die Flexibilität für ${countDays(unconfirmedDays.length)}.`)),
    billedByTariff(daysBilledByAuction.length),
  ];
}

function summary({ members, currency }) {
  const total = amount => money(sum(members.map(amount)), currency);
  const hasOtherKinds = members.some(each => each.lines.otherKinds !== 0);
  const rest = hasOtherKinds
    ? t("Left for fees and flexibility", "Bleibt für Entgelte und Flexibilität")
    : t("Left for network fees", "Bleibt für Netzentgelte");
  return facts([
    [t("To collect", "Einzuziehen"), total(each => Math.max(0, each.due))],
    [t("To pay out", "Auszuzahlen"), total(each => Math.max(0, -each.due))],
    [rest, total(each => each.due)],
    [t("Members saved", "Gemeinsam gespart"), total(each => each.saving)],
  ], "headline");
}

function statementTable({ month, members, currency }, base) {
  const header = [
    word.member, numberWord, `${word.fromNeighbours}, kWh`, `${word.toNeighbours}, kWh`,
    `${word.due}, ${currency}`, `${t("Corrections", "Korrekturen")}, ${currency}`, `${word.saved}, ${currency}`,
  ];
  const cells = each => [
    link(`${base}/statements/${month}/${each.member}`, each.name), each.number ?? "–",
    fixed(each.sharedBought, 1), fixed(each.sharedSold, 1), fixed(each.due),
    each.corrections.length > 0 ? fixed(each.due - each.lines.due) : "–", fixed(each.saving),
  ];
  return [
    searchable(members, some => table(word.statements, header, some.map(cells))),
    creditNote(),
  ];
}

function monthCard(statements, { route, base, settings }) {
  const { month, members, issuedAt } = statements;
  const now = today(settings.timeZone);
  const own = `${route}/statements/${month}`;
  const question = t(
    `Issue the statements for ${periodName(month)}? They get their numbers, and can never be changed.`,
    `Abrechnungen für ${periodName(month)} ausstellen? Sie erhalten ihre Nummern und lassen sich nie mehr ändern.`);
  const when = issuedAt && moment(issuedAt, settings.timeZone);
  const state = issuedAt
    ? success(t(`Issued on ${when}. Each member can read its own.`, `Ausgestellt am ${when}. Jedes Mitglied sieht seine eigene.`))
    : quiet(t(
      "This is a preview. Statements can be issued once their month has ended.",
      "Das ist eine Vorschau. Abrechnungen lassen sich ausstellen, sobald ihr Monat vorbei ist."));
  const actions = row(
    !issuedAt && month < monthOf(now) && button(
      t("Issue the statements", "Abrechnungen ausstellen"), () => call("POST", own).then(refresh), { question, primary: true }),
    button(t("All as one PDF", "Alle als ein PDF"), () => download(`${own}/pdf`)),
    button(t("CSV for the accountant", "CSV für die Buchhaltung"), () => download(`${own}/csv`)));
  return h("section", {}, stepper(month, other => `${base}/statements/${other}`, now), members.length > 0
    ? [state, cautions(statements, base), summary(statements), actions, statementTable(statements, base)]
    : quiet(t("Nobody is a member in this month.", "In diesem Monat gibt es keine Mitglieder.")));
}

// The page opens on the month that is next to be issued, or else on the last that has ended.
async function firstMonth({ route, settings, signal }) {
  const months = (await read(`${route}/statements`, signal)).reverse();
  const ended = months.filter(each => each.month < monthOf(today(settings.timeZone)));
  const next = ended[ended.findLastIndex(each => each.issuedAt) + 1];
  return (next ?? ended.at(-1))?.month ?? monthOf(today(settings.timeZone));
}

export async function statementsPage(view, context) {
  const { route, base, period, id, signal } = context;
  const month = period && unitOf(period) === "month" ? period : await firstMonth(context);
  history.replaceState(null, "", `${base}/statements/${month}${id ? `/${id}` : ""}`);
  const statements = await read(`${route}/statements/${month}`, signal);
  const chosen = statements.members.find(each => each.member === id);
  fill(view, chosen
    ? sheetPage(chosen, `${base}/statements/${month}`, `${route}/statements/${month}/pdf?${query({ member: id, language })}`)
    : monthCard(statements, context));
}

export async function ownStatementsPage(view, { period, settings, signal }) {
  if (period) {
    const own = `me/statements/${period}`;
    return fill(view, sheetPage(await read(own, signal), "#/statements", `${own}/pdf?${query({ language })}`));
  }
  const month = monthOf(shift(today(settings.timeZone), -1));
  const [issued, running] =
    await Promise.all([read("me/statements", signal), read(`me/statements/${month}`, signal).catch(unless("notFound"))]);
  const all = running && !running.issuedAt ? [running, ...issued] : issued;
  const header = [word.month, numberWord, `${word.due}, ${settings.currency}`, `${word.saved}, ${settings.currency}`];
  const cells = ({ month, number, due, saving }) =>
    [link(`#/statements/${month}`, periodName(month)), number ?? t("preview", "Vorschau"), fixed(due), fixed(saving)];
  fill(view, card(t("Your statements", "Ihre Abrechnungen"), all.length > 0
    ? [table(word.statements, header, all.map(cells)), creditNote()]
    : quiet(t("There is none yet.", "Es gibt noch keine."))));
}
