// What is stored about a member: handing it out, and taking it away.
import { call } from "./api.js";
import { card, quiet, row, fold } from "./dom.js";
import { form, field, fields, tick, button, saved } from "./forms.js";
import { download } from "./files.js";
import { t } from "./language.js";
import { today } from "./periods.js";

export const hasLeft = (member, { timeZone }) => member.until < today(timeZone);

export const dataCard = (title, route, ...more) => card(title,
  quiet(t(
    "One ZIP file holds the member's details, readings, statements and part in the auctions.",
    "Eine ZIP-Datei enthält die Stammdaten, Messwerte und Abrechnungen des Mitglieds und seinen Anteil an den Auktionen.")),
  row(button(t("Download the data", "Daten herunterladen"), () => download(`${route}/data`))), more);

function readingsForm(member, route) {
  const submit = async entered => {
    const period = entered.text("period");
    const question =
      t(`Delete the readings of ${member.name} for ${period}?`, `Messwerte von ${member.name} für ${period} löschen?`);
    return confirm(question) && call("DELETE", `${route}/readings/${period}`).then(() => saved);
  };
  return fold(t("Delete readings that were stored by mistake", "Irrtümlich gespeicherte Messwerte löschen"),
    form(t("Delete readings", "Messwerte löschen"), submit, fields(
      field(t("Period", "Zeitraum"), "period", { required: true, pattern: "\\d{4}(-\\d\\d){0,2}" },
        t("Such as 2026-06 or 2026-06-21", "Etwa 2026-06 oder 2026-06-21")))));
}

function anonymityForm(member, route, done) {
  const question = t(
    `Make ${member.name} anonymous? This cannot be undone.`, `${member.name} anonymisieren? Das lässt sich nicht zurücknehmen.`);
  const submit = entered =>
    confirm(question) && call("POST", `${route}/anonymisation`, { statements: entered.ticked("statements") }).then(done);
  return fold(t("Make this former member anonymous", "Dieses frühere Mitglied anonymisieren"),
    quiet(t(
      "Its name, address and metering points are erased, and its access ends. All kWh and amounts stay.",
      "Name, Anschrift und Zählpunkte werden gelöscht, und der Zugang endet. Alle kWh und Beträge bleiben.")),
    form(t("Make anonymous", "Anonymisieren"), submit, tick(t(
      "Also on issued statements, which you may have to keep for the tax office",
      "Auch auf ausgestellten Abrechnungen, die Sie womöglich für das Finanzamt aufbewahren müssen"), "statements", false)));
}

export const memberDataCard = (member, route, settings, done) => dataCard(t("Stored data", "Gespeicherte Daten"), route,
  readingsForm(member, route), hasLeft(member, settings) && anonymityForm(member, route, done));
