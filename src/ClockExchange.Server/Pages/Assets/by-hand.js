import { call } from "./api.js";
import { h, fill, card, quiet, table, fold, unfolded } from "./dom.js";
import { form, numberField, fields } from "./forms.js";
import { number } from "./entries.js";
import { fixed, money, typed, productNames, sum } from "./format.js";
import { t, word } from "./language.js";

function registration(route, delivery) {
  const each = value => delivery.products.map(() => value);
  const hint = t("kWh in any one slot", "kWh in einem Zeitfenster");

  // A plan alone of no trade keeps the member's fee within what it gains.
  const submit = entered => call("PUT", `${route}/registration`,
    { least: each(-entered.number("sell")), most: each(entered.number("buy") ?? 0), planAlone: each(0) });
  return card(t("Take part by hand", "Von Hand teilnehmen"),
    quiet(t(
      "You need not do this if an agent or the exchange bids for you.",
      "Das ist nicht nötig, wenn ein Agent oder die Börse für Sie bietet.")),
    form(t("Register", "Anmelden"), submit, fields(
      numberField(t("Most to buy", "Höchstens kaufen"), "buy", null, hint, { required: true, inputmode: "decimal" }),
      numberField(t("Most to sell", "Höchstens verkaufen"), "sell", 0, hint, { required: true, inputmode: "decimal" }))));
}

function quote(volumes, trialPrices, { products, currency }) {
  const cost = money(sum(volumes.map((volume, j) => volume * trialPrices[j])), currency);
  const fee = sum(volumes.map((volume, j) => Math.max(0, volume) * products[j].localFee));
  return [
    t(`At the trial prices this would cost ${cost}.`, `Zu den Probepreisen würde das ${cost} kosten.`),
    fee > 0 && t(` The network fee adds ${money(fee, currency)}.`, ` Dazu kommen ${money(fee, currency)} Netzentgelt.`),
  ];
}

// One form for all rounds, so that what was typed stays as the start of the next answer.
function answering(route, delivery, limits, isOpen) {
  const prices = delivery.products.map(() => h("span"));
  const names = productNames(delivery);
  const inputs = names.map(name =>
    h("input", { value: 0, "aria-label": t(`Volume at ${name}`, `Menge um ${name}`), input: price }));
  const [title, cost] = [h("p"), h("p", { role: "status" })];
  const volumes = () => inputs.map((input, j) => number(input.value || "0", names[j]));
  let query;

  function price() {
    try {
      fill(cost, quote(volumes(), query.trialPrices, delivery));
    } catch (error) {
      fill(cost, error.message);
    }
  }

  const range = j => [limits.least[j], limits.most[j]].map(limit => typed(Number(limit.toFixed(2)))).join(t(" to ", " bis "));
  const rows = names.map((name, j) => [name, prices[j], inputs[j], range(j)]);
  const header = [word.time, word.price, "kWh", t("Limits", "Grenzen")];
  const submit = () => call("PUT", `${route}/rounds/${query.round}/answer`, { package: volumes() });
  const folded = fold(t("Answer by hand", "Von Hand antworten"),
    quiet(t(
      "Buying is above 0, selling below. Your award can be any of your answers, or no trade.",
      "Kauf ist über 0, Verkauf darunter. Ihr Zuschlag kann jede Ihrer Antworten sein, oder kein Handel.")),
    form(t("Send answer", "Antwort senden"), submit, table(t("Your answer", "Ihre Antwort"), header, rows), title, cost));
  return {
    element: h("section", {}, unfolded(folded, isOpen)),
    update(latest) {
      query = latest;
      prices.forEach((place, j) => fill(place, fixed(query.trialPrices[j], 4)));
      fill(title, query.answered
        ? t(`Your answer to round ${query.round} is on record.`, `Ihre Antwort in Runde ${query.round} ist gespeichert.`)
        : t(`This answers round ${query.round}.`, `Das ist Ihre Antwort in Runde ${query.round}.`));
      price();
    },
  };
}

// Returns what keeps the right form in place as the auction moves on.
export function byHand(place, route, delivery) {
  let answer, registeredHere = false;
  place.addEventListener("submit", () => registeredHere = true);
  return ({ query, registration: limits }) => {
    if (query.status === "registering" && !query.registered) {
      if (!place.firstChild) fill(place, registration(route, delivery));
    } else if (query.trialPrices) {
      if (!answer) fill(place, (answer = answering(route, delivery, limits, registeredHere)).element);
      answer.update(query);
    } else {
      fill(place);
    }
  };
}
