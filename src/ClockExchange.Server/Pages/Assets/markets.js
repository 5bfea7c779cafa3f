import { call, read } from "./api.js";
import { h, fill, card, heading, quiet, notice, link, table, fold, unfolded } from "./dom.js";
import { form, field, numberField, lines, fields, choice, whenChosen } from "./forms.js";
import { t, word, language, countDays } from "./language.js";
import { networkCard } from "./network.js";
import { moment } from "./periods.js";

const suggested = {
  name: "", timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone, grid: { import: [0.3], export: [0.08] },
  slotMinutes: 15, currency: "EUR", rounds: 40, registrationSeconds: 300, roundSeconds: 60, powerLimit: 50,
  settlement: "firm", vat: 0, language,
};

const settlements = {
  firm: t("Firm (recommended)", "Verbindlich (empfohlen)"),
  posted: t("Posted price", "Einheitspreis"),
  tariff: t("Tariff (nothing is shared)", "Tarif (nichts wird geteilt)"),
};

export const tariffRisk = settlement => settlement === "tariff" && notice(t(
  "This market settles by tariff: each award is paid in full, and whatever the meter shows beyond it is traded with the "
  + "supplier. Since forecasts are wrong, members can pay more than with no community, and one can be paid for energy that "
  + "never flowed. The settlement firm rules out both.",
  "Dieser Markt rechnet nach Tarif ab: Jeder Zuschlag wird voll bezahlt, und jede Abweichung am Zähler geht an den Lieferanten. "
  + "Weil Prognosen irren, können Mitglieder mehr zahlen als ohne Gemeinschaft, und jemand kann Geld für Energie erhalten, die "
  + "nie geflossen ist. Die verbindliche Abrechnung schließt beides aus."));

export const billedByTariff = days => days > 0 && notice(t(
  `Left out: ${countDays(days)} settled by tariff. Each has its bills on the page of its auction.`,
  `Nicht enthalten: ${countDays(days)} nach Tarif. Deren Rechnungen stehen bei der jeweiligen Auktion.`));

const explain = settlement => tariffRisk(settlement) || quiet({
  firm: t(
    "Firm: the meters decide what is shared, and an auction fixes the price of what each member planned. Nobody pays more than "
    + "with their supplier alone.",
    "Verbindlich: Die Zähler bestimmen, was geteilt wird, und eine Auktion legt den Preis der geplanten Mengen fest. Niemand "
    + "zahlt mehr als nur mit dem Lieferanten."),
  posted: t(
    "Posted price: the meters decide what is shared, and every shared kWh has one price. An auction only steers.",
    "Einheitspreis: Die Zähler bestimmen, was geteilt wird, und jede geteilte kWh kostet gleich viel. Eine Auktion steuert nur."),
}[settlement]);

export const privacyNote = () => notice(t(
  "Privacy in a small market: with two or three members, each can tell from its own awards and shared kWh when a neighbour uses "
  + "electricity, and so when nobody is at home. Tell them before they join.",
  "Privatsphäre in kleinen Märkten: Bei zwei oder drei Mitgliedern verraten die eigenen Zuschläge und geteilten kWh, wann ein "
  + "Nachbar Strom braucht, und damit auch, wann niemand zu Hause ist. Sagen Sie das allen vor dem Beitritt."));

export const tariffFields = (tariff, required) => [
  numberField(word.importPrice, "import", tariff?.import, t(
    "What the supplier charges for a kWh, such as 0.30. Or 24 prices, one for each hour",
    "Was der Lieferant je kWh verlangt, etwa 0,30. Oder 24 Preise, einer je Stunde"), { required }),
  numberField(word.exportPrice, "export", tariff?.export,
    t("What the supplier pays for a kWh", "Was der Lieferant je kWh zahlt"), { required }),
];

const counts = {
  slotMinutes: t("Minutes in a slot", "Minuten je Zeitfenster"),
  rounds: t("Rounds at most", "Runden höchstens"),
  registrationSeconds: t("Seconds to register", "Sekunden für die Anmeldung"),
  roundSeconds: t("Seconds for a round", "Sekunden je Runde"),
};

const flexibilityOf = settings => settings.otherKinds?.find(other => other.kind === "flexibility");

const basics = settings => fields(
  field(t("Market name", "Name des Markts"), "name", { value: settings.name, required: true }),
  field(t("Time zone", "Zeitzone"), "timeZone", { value: settings.timeZone, required: true, list: "zones" },
    t("Such as Europe/Vienna", "Etwa Europe/Vienna")),
  h("datalist", { id: "zones" }, Intl.supportedValuesOf("timeZone").map(value => h("option", { value }))),
  field(t("Currency", "Währung"), "currency", { value: settings.currency, required: true }),
  numberField(t("VAT, %", "Umsatzsteuer, %"), "vat", 100 * settings.vat,
    t("All prices here include it", "In allen Preisen hier enthalten")),
  tariffFields(settings.grid, true),
  numberField(word.networkFee, "localFee", settings.localFee, t("On each kWh from a neighbour", "Auf jede kWh von Nachbarn")),
  field(t("Daily auction at", "Tägliche Auktion um"), "dailyAt", { value: settings.dailyAt, type: "time" },
    t("For the next day. Empty: only when you start one", "Für den Folgetag. Leer: nur wenn Sie eine starten")),
  lines(t("Sender on statements", "Absender der Abrechnungen"), "issuer", settings.issuer,
    t("Such as your address and bank account", "Etwa Anschrift und Bankverbindung")),
  choice(t("Language of statements", "Sprache der Abrechnungen"), "language", { en: "English", de: "Deutsch" },
    settings.language),
  choice(t("Settlement", "Abrechnungsart"), "settlement", settlements, settings.settlement),
  numberField(t("Price of a shared kWh", "Preis einer geteilten kWh"), "price", settings.price,
    t("Empty: the auction's price", "Leer: der Preis der Auktion")));

const details = settings => fold(t("More settings", "Weitere Einstellungen"), fields(
  numberField(t("Power limit", "Leistungsgrenze"), "powerLimit", settings.powerLimit,
    t("The most kW of any one member. Empty: none", "Höchste kW eines Mitglieds. Leer: keine")),
  Object.entries(counts).map(([name, label]) => numberField(label, name, settings[name])),
  field(t("Price rule", "Preisregel"), "rule", { value: settings.rule }, t("Empty: the default", "Leer: die übliche")),
  numberField(t("Flexibility costs", "Flexibilität kostet"), "flexibilityImport", flexibilityOf(settings)?.grid.import,
    t("Per kW from the grid. Empty: it is not traded", "Je kW aus dem Netz. Leer: kein Handel damit")),
  numberField(t("Flexibility earns", "Flexibilität bringt"), "flexibilityExport", flexibilityOf(settings)?.grid.export,
    t("Per kW to the grid", "Je kW an das Netz"))));

function otherKinds(entered, settings) {
  const [before, price] = [flexibilityOf(settings), entered.prices("flexibilityImport")];
  const now = price && { kind: "flexibility", grid: { import: price, export: entered.prices("flexibilityExport") ?? [0] } };
  const kinds = before ? settings.otherKinds.map(other => other === before ? now : other) : [...settings.otherKinds ?? [], now];
  return kinds.some(Boolean) ? kinds.filter(Boolean) : null;
}

// What the form does not show is kept as it is.
function changed(entered, settings) {
  const currency = entered.text("currency")?.toUpperCase();
  const texts = ["name", "timeZone", "dailyAt", "issuer", "language", "settlement", "rule"];
  return {
    ...settings,
    ...Object.fromEntries(texts.map(name => [name, entered.text(name)])),
    ...Object.fromEntries(Object.keys(counts).map(name => [name, entered.number(name) ?? suggested[name]])),
    currency,
    vat: entered.percent("vat") ?? 0,
    grid: { import: entered.prices("import", currency), export: entered.prices("export", currency) },
    localFee: entered.prices("localFee", currency),
    price: entered.text("settlement") === "posted" ? entered.prices("price", currency) : null,
    powerLimit: entered.number("powerLimit"),
    otherKinds: otherKinds(entered, settings),
  };
}

function settingsForm(action, settings, save) {
  const meaning = h("div", { role: "status" });
  const element = form(action, entered => save(changed(entered, settings)), basics(settings), meaning, details(settings));
  return whenChosen(element, "settlement", settlement => {
    fill(meaning, explain(settlement));
    element.elements.price.parentElement.hidden = settlement !== "posted";
  });
}

export async function settingsPage(view, context) {
  const { route, settings, base } = context;
  const network = await networkCard(context);
  const save = async latest => {
    await call("PUT", route, latest);
    location.hash = base;
  };
  fill(view, card(word.settings,
    quiet(t(
      "A change applies to later auctions, and to each day without an auction whose month has not been issued.",
      "Eine Änderung gilt für spätere Auktionen und für jeden Tag ohne Auktion, dessen Monat noch nicht abgerechnet ist.")),
    settingsForm(t("Save settings", "Einstellungen speichern"), settings, save)), network);
}

export async function marketList(view, signal) {
  const markets = await read("markets", signal);
  const rows = markets.map(({ id, settings, nextStart }) => [
    link(`#/markets/${id}`, settings.name),
    nextStart ? moment(nextStart, settings.timeZone) : t("when you start one", "wenn Sie eine starten"),
  ]);
  const create = async settings => location.hash = `#/markets/${(await call("POST", "markets", settings)).id}`;
  const title = t("Markets", "Märkte");
  fill(view, heading(title), h("section", {},
    rows.length > 0
      ? table(title, [t("Market", "Markt"), t("Next auction", "Nächste Auktion")], rows)
      : quiet(t("There is no market yet. Each community has one.", "Es gibt noch keinen Markt. Jede Gemeinschaft hat einen.")),
    unfolded(
      fold(t("New market", "Neuer Markt"), privacyNote(), settingsForm(t("Create market", "Markt anlegen"), suggested, create)),
      markets.length === 0)));
}
