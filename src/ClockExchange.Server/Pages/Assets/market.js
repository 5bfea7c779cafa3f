import { call, read, followOpenings } from "./api.js";
import { h, fill, redraw, card, heading, quiet, table, fold, badge } from "./dom.js";
import { form, field, fields, choice, button } from "./forms.js";
import { moment, fixed } from "./format.js";
import { settingsForm, tariffFields, tariffOf, tariffRisk } from "./markets.js";

const range = prices => [...new Set([Math.min(...prices), Math.max(...prices)])].map(price => fixed(price, 3)).join(" to ");

const bidders = { member: "The member, or its agent", exchange: "The exchange, from its readings" };

export const auctionTable = (auctions, link) => auctions.length === 0 ? quiet("There has been no auction yet.") : table(
  "Auctions", ["Delivery day", "Status"],
  auctions.map(auction => [h("a", { href: link(auction) }, auction.day), badge(auction.status)]));

// Tomorrow by the market's clock, or the first later day that has not been sold.
function freeDay(timeZone, auctions) {
  const day = new Date(new Date().toLocaleDateString("en-CA", { timeZone }));
  const text = () => day.toISOString().slice(0, 10);
  do day.setUTCDate(day.getUTCDate() + 1);
  while (auctions.some(auction => auction.day === text() && auction.status === "settled"));
  return text();
}

async function memberCard(market, signal) {
  const route = `markets/${market}/members`;
  const [list, editor, secret] = [h("div"), h("div"), h("div", { role: "status" })];
  const reveal = (name, token) =>
    fill(secret, h("p", { class: "notice" }, `The token of ${name}, shown only this once:`, h("code", {}, token)));

  const renew = async member => {
    const tokens = await call("GET", `tokens?market=${market}`);
    for (const old of tokens.filter(token => token.member === member.id)) await call("DELETE", `tokens/${old.id}`);
    reveal(member.name, (await call("POST", "tokens", { market, member: member.id })).token);
  };

  const edit = member => fill(editor, form(member ? "Save member" : "Enrol", async typed => {
    const { id, ...kept } = member ?? {};
    const settings = { ...kept, name: typed.name, tariff: tariffOf(typed), meterOnly: typed.bidder === "exchange" };
    const saved = await (member ? call("PUT", `${route}/${id}`, settings) : call("POST", route, settings));
    if (saved.token) reveal(saved.name, saved.token);
    await refresh();
    edit().focus();
  }, fields(field("Member name", "name", { value: member?.name, required: true }), tariffFields(member?.tariff),
    choice("Who bids", "bidder", bidders, (member?.meterOnly ?? member?.meters.length > 0) ? "exchange" : "member")),
  quiet("A member with no prices of its own has the grid's."))).querySelector("input");

  const act = (text, member, work, question) => button(text, work, { label: `${text}: ${member.name}`, question });
  const row = member => [
    member.name,
    member.tariff ? `${range(member.tariff.import)} / ${range(member.tariff.export)}` : "the grid's",
    h("div", { class: "actions" },
      act("Edit", member, () => edit(member).focus()),
      act("New token", member, () => renew(member), `Revoke the tokens of ${member.name}, and make a new one?`),
      act("Remove", member, () => call("DELETE", `${route}/${member.id}`).then(refresh), `Remove ${member.name}?`)),
  ];

  async function refresh() {
    const members = await read(route, signal);
    redraw(list, members.length
      ? table("Members", ["Member", "Tariff", "Actions"], members.map(row))
      : quiet("Nobody is enrolled yet."));
  }

  await refresh();
  edit();
  return card("Members", list, secret, editor);
}

export async function marketPage(view, market, signal) {
  const route = `markets/${market}`;
  const [{ settings, nextStart }, auctions, members] =
    await Promise.all([read(route, signal), read(`${route}/auctions`, signal), memberCard(market, signal)]);
  const link = auction => `#/${route}/auctions/${auction.id}`;
  const list = h("div", {}, auctionTable(auctions, link));
  const start = async ({ day }) => location.hash = link(await call("POST", `${route}/auctions`, { day }));
  const save = changed => call("PUT", route, changed).then(() => dispatchEvent(new Event("hashchange")));
  fill(view,
    heading(settings.name),
    tariffRisk(settings.settlement),
    card("Auctions", list, nextStart && quiet(`The next starts by itself on ${moment(nextStart)}.`), form("Start auction", start,
      fields(field("Delivery day", "day", { type: "date", required: true, value: freeDay(settings.timeZone, auctions) })))),
    members,
    card("Settings", fold("Change the settings", quiet("A change applies from the next auction on."),
      settingsForm("Save settings", settings, save))));
  await followOpenings(market, signal, async () => redraw(list, auctionTable(await read(`${route}/auctions`, signal), link)));
}
