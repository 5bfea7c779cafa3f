// Where a market's prices and sunshine come from.
import { call, read } from "./api.js";
import { h, fill, card, pair, quiet, notice, success, row, table, badge } from "./dom.js";
import { form, field, numberField, fields, choice, button, whenChosen, saved } from "./forms.js";
import { uploader, readingHelp } from "./files.js";
import { fixed } from "./format.js";
import { t, word, countDays } from "./language.js";
import { date, moment } from "./periods.js";

const origins = {
  standing: t("standing prices", "feste Preise"),
  fetched: t("fetched", "abgerufen"),
  lastHourEstimated: t("fetched, but for the last hour", "abgerufen, bis auf die letzte Stunde"),
  uploaded: t("from a file", "aus einer Datei"),
  setByHand: t("set by hand", "von Hand gesetzt"),
};

const sunWord = t("Sunshine", "Sonneneinstrahlung");

// A service that is switched off stays in the list while it is chosen, so that saving does not drop it unnoticed.
const sourceChoice = (label, none, sources, chosen) => choice(label, "source", {
  "": none,
  file: t("A file that I upload", "Eine Datei, die ich hochlade"),
  ...Object.fromEntries(sources.filter(each => each.isOn || each.source === chosen).map(each => [each.source, each.name])),
}, chosen);

function switchedOff(sources) {
  const names = sources.filter(each => !each.isOn).map(each => each.name).join(", ");
  return names && quiet(t(
    `Whoever runs the server can also switch on: ${names}.`, `Wer den Server betreibt, kann außerdem freischalten: ${names}.`));
}

const formulaFields = (side, legend, formula, hint) => h("fieldset", {}, h("legend", {}, legend), fields(
  numberField(t("Markup", "Aufschlag"), `${side}Markup`, formula?.markup, hint),
  numberField(t("VAT, %", "Umsatzsteuer, %"), `${side}Vat`, formula && 100 * formula.vat)));

function formula(entered, side, before, currency) {
  const [markup, vat] = [entered.price(`${side}Markup`, currency), entered.percent(`${side}Vat`)];
  return markup === null && vat === null ? null : { ...before, markup: markup ?? 0, vat: vat ?? 0 };
}

function priceForm(feed, sources, { currency }, save) {
  const submit = entered => save(entered.text("source") && {
    ...feed,
    ...Object.fromEntries(["source", "area", "from"].map(name => [name, entered.text(name)])),
    import: formula(entered, "import", feed?.import, currency),
    export: formula(entered, "export", feed?.export, currency),
    exchangeRate: entered.number("exchangeRate"),
  });
  const areas = h("datalist", { id: "areas" });
  const service = fields(
    field(t("Area", "Preiszone"), "area", { value: feed?.area, list: "areas" },
      t("Such as AT. For Octopus, the tariff's code", "Etwa AT. Bei Octopus der Code des Tarifs")), areas,
    field(t("Fetch from", "Abrufen ab"), "from", { type: "date", value: feed?.from }, t("Empty: today", "Leer: heute")));
  const terms = h("div", {},
    formulaFields("import", word.importPrice, feed?.import,
      t("Per kWh before VAT, with all network charges", "Je kWh vor Steuer, mit allen Netzkosten")),
    formulaFields("export", word.exportPrice, feed?.export,
      t("May be below 0. Empty: the standing price stays", "Darf unter 0 sein. Leer: der feste Preis bleibt")),
    fields(numberField(t("Exchange rate", "Wechselkurs"), "exchangeRate", feed?.exchangeRate,
      t(`Only if the source is not in ${currency}`, `Nur wenn die Quelle nicht in ${currency} ist`))));
  const source = sourceChoice(t("Source of prices", "Quelle der Preise"),
    t("The standing prices in the settings", "Die festen Preise der Einstellungen"), sources, feed?.source);
  const element =
    form(t("Save the price source", "Preisquelle speichern"), submit, fields(source), switchedOff(sources), service, terms);
  return whenChosen(element, "source", chosen => {
    terms.hidden = !chosen;
    service.hidden = !chosen || chosen === "file";
    fill(areas, sources.find(each => each.source === chosen)?.areas.map(value => h("option", { value })));
  });
}

function sunForm(feed, sources, save) {
  const submit = entered => save(entered.text("source")
    && { source: entered.text("source"), latitude: entered.number("latitude"), longitude: entered.number("longitude") });
  const place = fields(
    numberField(t("Latitude", "Breitengrad"), "latitude", feed?.latitude, t("Such as 48.2", "Etwa 48,2")),
    numberField(t("Longitude", "Längengrad"), "longitude", feed?.longitude, t("Such as 16.4", "Etwa 16,4")));
  const source = sourceChoice(t("Source of sunshine", "Quelle der Einstrahlung"), t("None", "Keine"), sources, feed?.source);
  const element = form(t("Save the sunshine source", "Quelle der Einstrahlung speichern"), submit, fields(source),
    switchedOff(sources), place);
  return whenChosen(element, "source", chosen => place.hidden = !chosen || chosen === "file");
}

function health(name, state, { timeZone }) {
  if (!state?.problem) return null;
  const next = moment(state.nextAttempt, timeZone);
  return notice(`${name}: `, h("span", { lang: "en" }, state.problem),
    t(` The next try is on ${next}.`, ` Nächster Versuch: ${next}.`));
}

function arrivals({ settings: feeds, prices, sun, days }, market, fetchNow) {
  const title = t("What has arrived", "Was angekommen ist");
  const cells = day => [
    date(day.day),
    [badge(origins[day.prices], day.prices === "standing" && Boolean(feeds.prices)),
      day.auctionedOnStandingPrices
        && h("small", {}, t("Its auction used the standing prices", "Die Auktion lief zu den festen Preisen"))],
    day.hasSun ? t("known", "bekannt") : "–",
  ];
  return card(title, health(word.prices, prices, market), health(sunWord, sun, market),
    table(title, [word.day, word.prices, sunWord], days.toReversed().map(cells)),
    (prices || sun) && row(button(t("Fetch now", "Jetzt abrufen"), fetchNow)));
}

const priceFiles = {
  label: t("Price file", "Preisdatei"),
  units: "EUR/MWh, ct/kWh",
  header: [word.importPrice, word.exportPrice].map(name => `${name}, ${t("mean", "Mittel")}`),
  values: day => [day.import, day.export],
};

const sunFiles = {
  label: t("Sunshine file", "Datei zur Einstrahlung"),
  units: "W/m2",
  header: ["kWh/m²"],
  values: day => [day.radiation],
};

function fileUploader({ label, units, header, values }, route, changed) {
  return uploader({
    label,
    route,
    options: () => readingHelp(units,
      field(t("Column", "Spalte"), "column", {}, t("Its header, or a part of that", "Ihre Überschrift oder ein Teil davon")),
      field(t("Only rows where", "Nur Zeilen mit"), "where", {}, t("Such as area=AT", "Etwa area=AT"))),
    describe: ({ days }) => table(label, [word.day, ...header],
      days.map(day => [date(day.day), ...values(day).map(value => value == null ? "–" : fixed(value, 3))]), "long"),
    changes: ({ days }) => days.length > 0,
    stored: async ({ days }) => {
      await changed();
      return success(t(`Stored: ${countDays(days.length)}.`, `Gespeichert: ${countDays(days.length)}.`));
    },
  });
}

export async function pricesPage(view, { route, settings, signal }) {
  let [sources, status] = await Promise.all([read(`${route}/feed-sources`, signal), read(`${route}/feeds`, signal)]);
  const [arrived, priceFile, sunFile] = [h("div"), h("div"), h("div")];
  const show = latest => {
    status = latest;
    priceFile.hidden = !status.settings.prices;
    sunFile.hidden = !status.settings.sun;
    fill(arrived, arrivals(status, settings, fetchNow));
  };
  const fetchNow = () => call("POST", `${route}/feeds/fetch`).then(show);
  const reread = () => read(`${route}/feeds`, signal).then(show);
  const saver = part => async feed => {
    await call("PUT", `${route}/feeds`, { ...status.settings, [part]: feed });
    await fetchNow();
    return saved;
  };
  const services = sources.filter(each => each.source !== "file");
  const isSun = each => each.source === "openMeteo";
  fill(priceFile, fileUploader(priceFiles, `${route}/price-files`, reread));
  fill(sunFile, fileUploader(sunFiles, `${route}/sun-files`, reread));
  show(status);
  fill(view,
    card(t("Prices that change by the day", "Preise, die sich täglich ändern"),
      quiet(t(
        "If the supplier follows the day-ahead market, each day's prices can arrive by themselves or from a file. They hold for "
        + "every member without prices of its own.",
        "Folgt der Lieferant dem Börsenpreis, können die Preise jedes Tages von selbst oder aus einer Datei kommen. Sie gelten "
        + "für alle Mitglieder ohne eigene Preise.")),
      priceForm(status.settings.prices, services.filter(each => !isSun(each)), settings, saver("prices")), priceFile),
    pair(
      card(sunWord,
        quiet(t(
          "With tomorrow's sunshine, the exchange bids better for members who have a roof and no agent.",
          "Mit der Einstrahlung von morgen bietet die Börse besser für Mitglieder mit Solardach und ohne Agenten.")),
        sunForm(status.settings.sun, services.filter(isSun), saver("sun")), sunFile),
      arrived));
}
