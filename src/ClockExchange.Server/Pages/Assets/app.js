import { session, call, read } from "./api.js";
import { h, fill, card, heading, quiet } from "./dom.js";
import { form, field, fields, button } from "./forms.js";
import { marketList } from "./markets.js";
import { marketPage } from "./market.js";
import { auctionPage } from "./auction.js";
import { memberPage } from "./member.js";

const account = document.getElementById("account");
const view = document.getElementById("view");
let leave = new AbortController();

// Only ids pass, so that a link cannot steer a request to another route.
const idAfter = word => location.hash.match(new RegExp(`/${word}/([0-9a-f-]{36})(/|$)`))?.[1];

function signIn(failure) {
  const submit = ({ token }) => {
    session.begin(token.trim());
    show();
  };
  fill(account);
  fill(view, heading("Sign in"), card("Your token",
    quiet("The operator gives each member a token. The operator's own is printed when the exchange first starts."),
    failure && h("p", { class: "error", role: "alert" }, failure),
    form("Sign in", submit, fields(
      field("Token", "token", { type: "password", required: true, pattern: "\\s*[\\w\\-]+\\s*" })))));
}

function operatorPage(me, signal) {
  const [market, auction] = [idAfter("markets") ?? me.market, idAfter("auctions")];
  if (market) return auction ? auctionPage(view, market, auction, signal) : marketPage(view, market, signal);
  return marketList(view, signal);
}

// A link may carry a token behind the #, which is never sent to a server. It leaves the address bar at once.
async function takeLink() {
  const token = location.hash.match(/^#token=([\w-]+)$/)?.[1];
  if (!token) return;
  history.replaceState(null, "", "#/");
  if (session.token && session.token !== token && !confirm("Sign out, and use the token of this link?")) return;
  session.begin(token);

  // An operator with a single market is taken straight to its latest auction.
  const markets = await call("GET", "me").then(me => me.member ? [] : call("GET", "markets")).catch(() => []);
  const [latest] = markets.length === 1 ? await call("GET", `markets/${markets[0].id}/auctions`).catch(() => []) : [];
  if (latest) history.replaceState(null, "", `#/markets/${latest.market}/auctions/${latest.id}`);
}

async function show() {
  leave.abort();
  const { signal } = leave = new AbortController();
  await takeLink();
  if (!session.token) return signIn();
  try {
    const me = await read("me", signal);
    fill(account, h("span", { class: "quiet" }, me.name ?? "Operator"), button("Sign out", () => {
      session.end();
      history.replaceState(null, "", "#/");
      show();
    }));
    view.parentElement.focus();
    await (me.member ? memberPage(view, me, idAfter("auctions"), signal) : operatorPage(me, signal));
  } catch (error) {
    if (signal.aborted) return;
    leave.abort();
    if (error.code === "unauthenticated") {
      session.end();
      signIn("The exchange does not know this token, or has revoked it.");
    } else {
      fill(view, heading("This cannot be shown"), h("p", { class: "error", role: "alert" }, error.message),
        h("a", { href: "#/" }, "Back"));
    }
  }
}

addEventListener("hashchange", show);
show();
