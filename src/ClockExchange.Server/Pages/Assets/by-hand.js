import { call } from "./api.js";
import { h, fill, card, quiet, table, fold } from "./dom.js";
import { form, field, fields, number } from "./forms.js";
import { fixed, money, productNames, sum } from "./format.js";

function registration(route, delivery) {
  const each = value => delivery.products.map(() => value);

  // A plan alone of no trade keeps the member's fee within what it gains.
  const submit = typed => call("PUT", `${route}/registration`,
    { least: each(-number(typed.sell, "Most to sell")), most: each(number(typed.buy, "Most to buy")), planAlone: each(0) });
  return card("Take part by hand", quiet("If an agent bids for you, it registers by itself."), form("Register", submit, fields(
    field("Most to buy", "buy", { required: true, inputmode: "decimal" }, "kWh in any one slot"),
    field("Most to sell", "sell", { required: true, inputmode: "decimal", value: 0 }, "kWh in any one slot"))));
}

// One form for all rounds, so that what was typed stays as the start of the next answer.
function answering(route, delivery, limits, open) {
  const prices = delivery.products.map(() => h("span"));
  const names = productNames(delivery);
  const inputs = names.map(name => h("input", { value: 0, "aria-label": `Volume at ${name}`, input: price }));
  const [title, cost] = [h("p"), h("p", { role: "status" })];
  const volumes = () => inputs.map((input, j) => number(input.value || "0", names[j]));
  let query;

  function price() {
    try {
      const total = sum(volumes().map((volume, j) => volume * query.trialPrices[j]));
      const fee = sum(volumes().map((volume, j) => Math.max(0, volume) * delivery.products[j].localFee));
      fill(cost, `At the trial prices this would cost ${money(total, delivery.currency)}`,
        fee > 0 && `, and ${money(fee, delivery.currency)} in local fee`, ".");
    } catch (error) {
      fill(cost, error.message);
    }
  }

  const rows = names.map((name, j) => [name, prices[j], inputs[j], `${+fixed(limits.least[j])} to ${+fixed(limits.most[j])}`]);
  const submit = () => call("PUT", `${route}/rounds/${query.round}/answer`, { package: volumes() });
  const folded = fold("Answer by hand",
    quiet("Buying is above 0, selling below. Your award can be any of your answers, or no trade."),
    form("Send answer", submit, table("Your answer", ["Slot", "Trial price", "kWh", "Limits"], rows), title, cost));
  folded.open = open;
  return {
    element: h("section", {}, folded),
    update(latest) {
      query = latest;
      prices.forEach((place, j) => fill(place, fixed(query.trialPrices[j], 4)));
      fill(title, query.answered ? `Your answer to round ${query.round} is on record.` : `This answers round ${query.round}.`);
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
