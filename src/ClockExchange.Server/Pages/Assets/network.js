// The cables and the transformer that a market's auctions must not overload.
import { call, read, query, unless } from "./api.js";
import { h, fill, card, quiet, notice, row, table, fold, unfolded, facts } from "./dom.js";
import { form, numberField, fields, choice, button, reason } from "./forms.js";
import { dropZone } from "./files.js";
import { fixed, percent, clock } from "./format.js";
import { t, word } from "./language.js";

export const readNetwork = ({ route, signal }) => read(`${route}/network`, signal).catch(unless("notFound"));

// A member's bus may be given by index or by name. One that the feeder lacks stays on show, so that saving does not change it.
export function busChoice({ buses }, bus) {
  const options = Object.fromEntries(buses.map(({ index, name }) => [index, name ? `${index}: ${name}` : String(index)]));
  return choice(t("Bus", "Netzknoten"), "bus", { [bus ?? ""]: bus ?? "–", ...options }, bus ?? "",
    t("Where it is connected to the feeder", "Wo es am Ortsnetz angeschlossen ist"));
}

function limitsForm({ limits, feeder }, save) {
  const submit = entered => save({
    ...limits,
    loading: entered.percent("loading") ?? 1,
    ...feeder
      ? { transformer: null, voltage: { least: entered.percent("least") ?? 0.9, most: entered.percent("most") ?? 1.1 } }
      : { transformer: entered.number("transformer") },
  });
  const nominal = t("Of the nominal voltage", "Von der Nennspannung");
  return form(t("Save the limits", "Grenzen speichern"), submit, fields(
    feeder ? [
      numberField(t("Lowest voltage, %", "Niedrigste Spannung, %"), "least", 100 * (limits.voltage?.least ?? 0.9), nominal),
      numberField(t("Highest voltage, %", "Höchste Spannung, %"), "most", 100 * (limits.voltage?.most ?? 1.1), nominal),
    ] : numberField(t("Transformer, kVA", "Transformator, kVA"), "transformer", limits.transformer,
      t("What all members together may take or feed in", "Was alle zusammen beziehen oder einspeisen dürfen")),
    numberField(t("Highest loading, %", "Höchste Auslastung, %"), "loading", 100 * limits.loading,
      t("Of each cable's and transformer's rating", "Von der Nennleistung jedes Kabels und Transformators"))));
}

function state({ feeder, problems }) {
  const buses = feeder?.buses.length;
  return [
    feeder && h("p", {}, t(
      `The feeder is ${feeder.name}, with ${buses} buses. Choose each member's bus on its page, or add a column Bus to the list.`,
      `Das Ortsnetz ist ${feeder.name}, mit ${buses} Knoten. Wählen Sie bei jedem Mitglied den Knoten, oder ergänzen Sie die `
      + "Liste um eine Spalte Bus.")),
    feeder?.notes.map(note => quiet(note)),
    problems.length > 0 && h("div", { class: "notice" },
      t("No auction can start until this is mended:", "Bis das behoben ist, startet keine Auktion:"),
      h("ul", { lang: "en" }, problems.map(problem => h("li", {}, problem)))),
  ];
}

export async function networkCard(context) {
  const route = `${context.route}/network`;
  const [place, failure] = [h("div"), h("p", { class: "error", role: "alert" })];
  const question = t("Remove the feeder and all limits?", "Ortsnetz und alle Grenzen entfernen?");
  const show = network => fill(place,
    network && state(network),
    limitsForm(network ?? { limits: { loading: 1 } }, limits => call("PUT", route, limits).then(show)),
    network && row(button(t("Remove the network", "Netz entfernen"), () => call("DELETE", route).then(show), { question })));
  const upload = ([file]) => {
    fill(failure);
    call("POST", `${route}/feeder?${query({ name: file.name })}`, file).then(show, error => fill(failure, reason(error)));
  };
  const network = await readNetwork(context);
  show(network);
  const folded = fold(t("Limits of the local network", "Grenzen des Ortsnetzes"),
    quiet(t(
      "Auctions can keep within what the cables and the transformer carry. Enter the transformer's rating, or upload the grid "
      + "operator's model of the feeder.",
      "Auktionen können einhalten, was Kabel und Transformator tragen. Geben Sie die Leistung des Transformators an, oder laden "
      + "Sie das Netzmodell des Netzbetreibers hoch.")),
    dropZone(t("Feeder, as a pandapower file", "Ortsnetz als pandapower-Datei"), false, upload), failure, place);
  return h("section", {}, unfolded(folded, Boolean(network)));
}

export function networkOutcome(network, delivery) {
  const title = t("The plan on the local network", "Der Plan im Ortsnetz");
  const extremes = {
    transformerLoading: t("Transformer, at most", "Transformator, höchstens"),
    lineLoading: t("Cables, at most", "Kabel, höchstens"),
    groupLoading: t("Groups, at most", "Gruppen, höchstens"),
    leastVoltage: t("Lowest voltage", "Niedrigste Spannung"),
    mostVoltage: t("Highest voltage", "Höchste Spannung"),
  };
  const hours = fixed(network.overloadedHours);
  const header = ["Element", word.time, t("Value", "Wert"), t("Limit", "Grenze")];
  const cells = ({ element, slot, value, limit }) =>
    [element, clock(delivery.products[slot - 1]), fixed(value, 3), fixed(limit, 3)];
  return card(title,
    facts(Object.entries(extremes).map(([key, name]) => network[key] != null && [name, percent(network[key])])),
    network.breaches.length > 0 && [
      notice(t(`A limit is broken for ${hours} hours.`, `Für ${hours} Stunden ist eine Grenze verletzt.`)),
      table(title, header, network.breaches.map(cells), "long"),
    ]);
}
