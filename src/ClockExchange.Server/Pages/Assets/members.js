import { call, read } from "./api.js";
import { h, fill, card, quiet, row, link, table, fold, badge, success, searchable } from "./dom.js";
import { form, field, lines, fields, choice, button } from "./forms.js";
import { uploader, saveTable } from "./files.js";
import { priceRange, typed } from "./format.js";
import { t, word, countMembers } from "./language.js";
import { span } from "./periods.js";
import { tariffFields, privacyNote } from "./markets.js";
import { invite, invitationList } from "./invitations.js";
import { readNetwork, busChoice } from "./network.js";
import { memberDataCard, hasLeft } from "./member-data.js";
import { secret } from "./sign-in.js";

const bidders = {
  exchange: t("The exchange, from the readings", "Die Börse, nach den Messwerten"),
  member: t("The member or its agent", "Das Mitglied oder sein Agent"),
};

const effects = { added: t("new", "neu"), changed: t("changed", "geändert"), unchanged: t("unchanged", "unverändert") };

const isMeterOnly = member => member.meterOnly ?? member.meters?.length > 0;

const header =
  [word.member, word.meters, t("Import / export price", "Bezugs- / Einspeisepreis"), t("Membership", "Mitgliedschaft")];

const cells = member => [
  member.meters?.length > 0 ? member.meters.map(meter => h("code", {}, meter)) : "–",
  member.tariff
    ? `${priceRange(member.tariff.import)} / ${priceRange(member.tariff.export)}`
    : t("the market's", "wie der Markt"),
  [span(member.from, member.until) || t("open", "unbefristet"), !isMeterOnly(member) && t(", bids itself", ", bietet selbst")],
];

function memberForm(action, member, { settings: { grid, currency }, feeder }, save) {
  const submit = (entered, element) => {
    const { id, ...kept } = member ?? {};
    const [buying, selling] = ["import", "export"].map(side => entered.prices(side, currency));
    return save({
      ...kept,
      ...Object.fromEntries(["name", "from", "until", "address"].map(name => [name, entered.text(name)])),
      meters: entered.text("meters")?.split(/[\n,;]/).map(meter => meter.trim()).filter(Boolean) ?? [],
      tariff: buying || selling ? { import: buying ?? grid.import, export: selling ?? grid.export } : null,
      ...feeder && { bus: entered.text("bus") },
      meterOnly: entered.text("bidder") === "exchange",
    }, element);
  };
  return form(action, submit, fields(
    field(t("Member name", "Name des Mitglieds"), "name", { value: member?.name, required: true }),
    choice(t("Who bids", "Wer bietet"), "bidder", bidders, !member || isMeterOnly(member) ? "exchange" : "member"),
    field(t("First day", "Erster Tag"), "from", { type: "date", value: member?.from }),
    field(t("Last day", "Letzter Tag"), "until", { type: "date", value: member?.until },
      t("One who has left can still read its statements", "Wer ausgetreten ist, sieht weiter seine Abrechnungen")),
    lines(word.meters, "meters", member?.meters?.join("\n"), t("One id on each line", "Eine Nummer je Zeile")),
    lines(t("Address", "Anschrift"), "address", member?.address),
    tariffFields(member?.tariff),
    feeder && busChoice(feeder, member?.bus)),
  quiet(t("A member without prices of its own has the market's.", "Ohne eigene Preise gelten die des Markts.")));
}

async function revokeTokens(market, member) {
  const tokens = await call("GET", `tokens?market=${market}`);
  for (const token of tokens.filter(each => each.member === member.id)) await call("DELETE", `tokens/${token.id}`);
}

function accessCard(member, { market, route, settings }) {
  const shown = h("div", { role: "status" });
  const renew = async () => {
    await revokeTokens(market, member);
    const { token } = await call("POST", "tokens", { market, member: member.id });
    fill(shown, secret(t("The new token, shown only this once:", "Der neue Zugangsschlüssel, nur jetzt sichtbar:"), token));
  };
  const question = t(
    `Revoke the tokens of ${member.name}, and make a new one?`,
    `Alle Zugangsschlüssel von ${member.name} widerrufen und einen neuen erzeugen?`);
  return card(t("Access", "Zugang"),
    quiet(t(
      "A new link helps a member who has lost its token. If a token has got into the wrong hands, replace it.",
      "Ein neuer Link hilft, wenn der Zugangsschlüssel verloren ist. Ist er in falsche Hände geraten, ersetzen Sie ihn.")),
    row(
      button(t("New invitation link", "Neuer Einladungslink"), async () =>
        fill(shown, invitationList([await invite(route, member)], settings))),
      button(t("Replace the token", "Zugangsschlüssel ersetzen"), renew, { question })),
    shown);
}

async function memberPage(view, context) {
  const { route, base, id, settings, signal } = context;
  const member = await read(`${route}/members/${id}`, signal);
  const back = () => location.hash = `${base}/members`;
  const change = (method, body) => call(method, `${route}/members/${id}`, body).then(back);
  const question = t(`Remove ${member.name}?`, `${member.name} entfernen?`);
  fill(view,
    card(member.name, memberForm(t("Save member", "Mitglied speichern"), member, context, latest => change("PUT", latest))),
    accessCard(member, context),
    memberDataCard(member, `${route}/members/${id}`, settings, back),
    card(t("Removal", "Entfernen"),
      quiet(t(
        "For a member who leaves, set the last day instead. Removal is for one entered by mistake, and ends its access at once.",
        "Bei einem Austritt setzen Sie stattdessen den letzten Tag. Entfernen ist für Irrtümer und beendet den Zugang sofort.")),
      row(button(t("Remove member", "Mitglied entfernen"), () => change("DELETE"), { question }))));
}

const saveTemplate = () => saveTable([
  t(["Name", "Meters", "Import price", "Export price", "From", "Until", "Agent", "Address"],
    ["Name", "Zählpunkte", "Bezugspreis", "Einspeisepreis", "Beitritt", "Austritt", "Agent", "Anschrift"]),
  ["Ada Berg", "AT0010000000000000000000000000001", typed(0.3), typed(0.08), "2026-01-01", "", t("no", "nein"), "Lindenweg 1"],
], t("members.csv", "mitglieder.csv"));

function listPreview({ members }) {
  const named = members.map(({ member, effect }) => ({ ...member, effect }));
  return searchable(named, some => table(t("Members in the file", "Mitglieder in der Datei"), [...header, t("Effect", "Wirkung")],
    some.map(member => [member.name, ...cells(member), badge(effects[member.effect], member.effect === "changed")]), "words"));
}

function addingCard(context, changed) {
  const { market, route, settings } = context;
  const invited = h("div", { role: "status" });
  const stored = async ({ members }) => {
    await changed();
    const added = members.filter(each => each.invitation).map(({ member, invitation }) => ({ name: member.name, invitation }));
    return invitationList(added, settings) ?? success(t("The changes are stored.", "Die Änderungen sind gespeichert."));
  };

  // The member gets its token through the invitation, so the one that comes with enrolment is not kept.
  const enrol = async (member, element) => {
    const enrolled = await call("POST", `${route}/members`, member);
    await revokeTokens(market, enrolled);
    fill(invited, invitationList([await invite(route, enrolled)], settings));
    element.reset();
    await changed();
  };
  return card(t("Add members", "Mitglieder aufnehmen"),
    quiet(t(
      "A spreadsheet needs a column Name. It may have Meters, Import price, Export price, From, Until, Agent and Address. A name "
      + "that is here already changes that member. The Austrian grid operators' report serves as a list too.",
      "Die Tabelle braucht eine Spalte Name. Möglich sind auch Zählpunkte, Bezugspreis, Einspeisepreis, Beitritt, Austritt, "
      + "Agent und Anschrift. Ein schon bekannter Name ändert dieses Mitglied. Auch der EDA-Bericht taugt als Liste.")),
    uploader({
      label: t("List of members, as CSV or Excel", "Mitgliederliste als CSV oder Excel"),
      route: `${route}/member-files`,
      describe: listPreview,
      changes: ({ members }) => members.some(each => each.effect !== "unchanged"),
      stored,
    }),
    row(button(t("Download a list to fill in", "Vorlage herunterladen"), saveTemplate)),
    fold(t("Add one member by hand", "Ein Mitglied von Hand aufnehmen"),
      memberForm(t("Add member", "Mitglied aufnehmen"), null, context, enrol), invited));
}

async function memberList({ market, route, base, settings, signal }) {
  const [members, tokens] = await Promise.all([read(`${route}/members`, signal), read(`tokens?market=${market}`, signal)]);
  if (members.length === 0) return null;
  const holders = new Set(tokens.map(token => token.member));
  const waiting = members.filter(member => !holders.has(member.id) && !hasLeft(member, settings));
  const state = member => hasLeft(member, settings) ? badge(t("has left", "ausgetreten"), true)
    : holders.has(member.id) ? badge(t("has access", "hat Zugang"))
    : badge(t("no access yet", "noch ohne Zugang"), true);
  const links = h("div", { role: "status" });
  const inviteAll = async () => {
    const invited = [];
    for (const member of waiting) invited.push(await invite(route, member));
    fill(links, invitationList(invited, settings));
  };
  const question = t(
    "The links that these members got before will stop working. Make new ones?",
    "Frühere Links dieser Mitglieder werden ungültig. Neue erzeugen?");
  return card(countMembers(members.length),
    members.filter(member => !hasLeft(member, settings)).length <= 3 && privacyNote(),
    searchable(members, some => table(word.members, [...header, "Status"],
      some.map(member => [link(`${base}/members/${member.id}`, member.name), ...cells(member), state(member)]), "words")),
    waiting.length > 0
      && row(button(t("New links for all without access", "Neue Links für alle ohne Zugang"), inviteAll, { question })),
    links);
}

export async function membersPage(view, asked) {
  const context = { ...asked, feeder: (await readNetwork(asked))?.feeder };
  if (context.id) return memberPage(view, context);
  const list = h("div");
  const showList = async () => fill(list, await memberList(context));
  await showList();
  fill(view, addingCard(context, showList), list);
}
