// What a member needs to connect its home.
import { session, call } from "./api.js";
import { h, fill, card, quiet, success, row, fold } from "./dom.js";
import { button } from "./forms.js";
import { t } from "./language.js";
import { dataCard } from "./member-data.js";
import { secret, tokenWord } from "./sign-in.js";

const exchange = `${location.origin}${location.pathname}`;

const evccTariff = (name, side, token) => `  ${name}:
    type: custom
    forecast:
      source: http
      uri: ${exchange}api/v1/me/tariff?side=${side}
      headers:
        - Authorization: Bearer ${token}`;

function evccCard() {
  const shown = h("div", { role: "status" });
  const make = async () => {
    const { token } = await call("POST", "me/tariff-token");
    fill(shown, secret(
      t("Put this into evcc.yaml. It is shown only this once.", "Das gehört in die evcc.yaml und wird nur jetzt angezeigt."),
      ["tariffs:", evccTariff("grid", "import", token), evccTariff("feedin", "export", token)].join("\n")));
  };
  const revoke = async () => {
    await call("DELETE", "me/tariff-token");
    fill(shown, success(t("evcc can no longer read your prices.", "evcc kann Ihre Preise nicht mehr lesen.")));
  };
  return card(t("Your prices in evcc", "Ihre Preise in evcc"),
    quiet(t(
      "evcc can charge your car or battery in the cheap hours. It gets a token that reads your prices and nothing else. A new "
      + "one replaces the last.",
      "evcc kann Auto oder Speicher in den günstigen Stunden laden. Es erhält einen Schlüssel, der nur Ihre Preise lesen kann. "
      + "Ein neuer ersetzt den bisherigen.")),
    row(button(t("Make a token for evcc", "Schlüssel für evcc erzeugen"), make, { primary: true }),
      button(t("Revoke it", "Widerrufen"), revoke)),
    shown);
}

const agentCard = () => card(t("Another device, or an agent", "Ein weiteres Gerät oder ein Agent"),
  quiet(t(
    "Your token signs you in on another device. An agent needs it too: that is a program in your home, which bids for your "
    + "battery, car or heat pump. Save the token as home.token, and start the agent like this.",
    "Mit Ihrem Zugangsschlüssel melden Sie sich auf weiteren Geräten an. Auch ein Agent braucht ihn: ein Programm bei Ihnen zu "
    + "Hause, das für Speicher, Auto oder Wärmepumpe bietet. Speichern Sie ihn als home.token, und starten Sie den Agenten so.")),
  h("p", {}, h("code", {}, `clockx agent home.yaml --url ${exchange} --token-file home.token`)),
  fold(t("Show my token", "Meinen Zugangsschlüssel zeigen"), secret(tokenWord, session.token)));

export const homePage = view => fill(view, evccCard(), agentCard(), dataCard(t("Your data", "Ihre Daten"), "me"));
