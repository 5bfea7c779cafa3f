import { session, call, read, noAnswer } from "./api.js";
import { h, fill, heading, link, tabs } from "./dom.js";
import { button, reason } from "./forms.js";
import { t, word, language, switchLanguage } from "./language.js";
import { signInPage, invitationPage } from "./sign-in.js";
import { marketList, settingsPage } from "./markets.js";
import { overviewPage } from "./overview.js";
import { membersPage } from "./members.js";
import { readingsPage } from "./readings.js";
import { pricesPage } from "./prices.js";
import { statementsPage, ownStatementsPage } from "./statements.js";
import { auctionsPage } from "./auctions.js";
import { ownAuctionsPage } from "./own-auctions.js";
import { homePage } from "./home.js";

const [account, menu, view] = ["account", "menu", "view"].map(id => document.getElementById(id));
let leave = new AbortController();

const operatorPages = {
  overview: [word.overview, overviewPage],
  members: [word.members, membersPage],
  readings: [word.readings, readingsPage],
  statements: [word.statements, statementsPage],
  auctions: [word.auctions, auctionsPage],
  prices: [word.prices, pricesPage],
  settings: [word.settings, settingsPage],
};

const memberPages = {
  overview: [word.overview, overviewPage],
  statements: [word.statements, ownStatementsPage],
  auctions: [word.auctions, ownAuctionsPage],
  home: [t("Your home", "Ihr Zuhause"), homePage],
};

// An address is #/markets/ID/PAGE/PERIOD/ID, of which any part may be missing. Only ids and periods pass, so that a link cannot
// steer a request to another route.
function address() {
  const [, market, page, period, id] = location.hash.match(
    /^#(?:\/markets\/([0-9a-f-]{36}))?(?:\/([a-z]+))?(?:\/(\d{4}(?:-\d\d){0,2}))?(?:\/([0-9a-f-]{36}))?$/) ?? [];
  return { market, page, period: Number.isNaN(Date.parse(period)) ? undefined : period, id };
}

// A page gets the view, and what it is to show: the market with its settings and route, a period, an id and the signal to stop.
function open(pages, base, context) {
  const current = Object.hasOwn(pages, context.page) ? context.page : "overview";
  const [title, draw] = pages[current];
  const entries = Object.entries(pages).map(([page, [name]]) => [name, `${base}/${page}`, page === current]);
  fill(menu, heading(context.settings.name), tabs(t("Pages", "Seiten"), entries));
  document.title = `${title} · ${document.title}`;
  return draw(view, { ...context, base, route: `markets/${context.market}` });
}

async function openFor(me, signal) {
  const asked = { ...address(), me, signal };
  if (me.member) {
    const settings = { name: me.marketName, currency: me.currency, timeZone: me.timeZone };
    return open(memberPages, "#", { ...asked, market: me.market, settings });
  }
  const market = asked.market ?? me.market;
  if (!market) {
    fill(menu);
    return marketList(view, signal);
  }
  const { settings, nextStart } = await read(`markets/${market}`, signal);
  return open(operatorPages, `#/markets/${market}`, { ...asked, market, settings, nextStart });
}

// A link may carry a token behind the #, which is never sent to a server. It leaves the address bar at once.
async function takeLink() {
  const token = location.hash.match(/^#token=([\w-]+)$/)?.[1];
  if (!token) return;
  history.replaceState(null, "", "#/");
  const question = t("Sign out, and use the token of this link?", "Abmelden und den Zugangsschlüssel dieses Links verwenden?");
  if (session.token && session.token !== token && !confirm(question)) return;
  session.begin(token);

  // An operator with a single market is taken straight to it.
  const markets = await call("GET", "me").then(me => me.member ? [] : call("GET", "markets")).catch(() => []);
  if (markets.length === 1) history.replaceState(null, "", `#/markets/${markets[0].id}`);
}

function signOut() {
  session.end();
  history.replaceState(null, "", "#/");
  show();
}

function showAccount(me) {
  fill(account,
    me && h("span", { class: "quiet" }, me.name ?? t("Operator", "Verwaltung")),
    h("button", { type: "button", lang: t("de", "en"), click: switchLanguage }, t("Deutsch", "English")),
    me && button(t("Sign out", "Abmelden"), signOut));
  if (!me) fill(menu);
}

async function show() {
  leave.abort();
  const { signal } = leave = new AbortController();
  fill(view);
  await takeLink();
  const invitation = location.hash.match(/^#invitation=([\w-]+)/)?.[1];
  if (invitation || !session.token) {
    showAccount(null);
    return invitation ? invitationPage(view, invitation) : signInPage(view);
  }
  try {
    const me = await read("me", signal);
    showAccount(me);
    view.parentElement.focus({ preventScroll: true });
    await openFor(me, signal);
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
}

function fail(error) {
  leave.abort();
  if (error.code === "unauthenticated") {
    session.end();
    showAccount(null);
    signInPage(view, t(
      "The exchange does not know this token, or has revoked it.",
      "Die Börse kennt diesen Zugangsschlüssel nicht oder hat ihn widerrufen."));
  } else {
    fill(menu);
    fill(view, heading(t("This cannot be shown", "Das lässt sich nicht anzeigen")),
      h("p", { class: "error", role: "alert" }, reason(error)), link("#/", t("Back", "Zurück")));
  }
}

document.documentElement.lang = language;
fill(document.getElementById("connection"), `${noAnswer} ${t("This page keeps trying.", "Diese Seite versucht es weiter.")}`);
addEventListener("hashchange", event => {
  if (event.newURL) scrollTo(0, 0);
  show();
});
show();
