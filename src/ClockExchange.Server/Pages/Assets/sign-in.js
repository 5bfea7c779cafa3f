import { session, send, unless } from "./api.js";
import { h, fill, card, heading, quiet, row, link, refresh } from "./dom.js";
import { form, field, fields, tick, button } from "./forms.js";
import { t } from "./language.js";

const stay = checked => tick(t("Stay signed in on this device", "Auf diesem Gerät angemeldet bleiben"), "remember", checked);

export const tokenWord = t("Token", "Zugangsschlüssel");

export function copyButton(text, what) {
  const copy = async () => {
    await navigator.clipboard.writeText(text);
    fill(control, t("Copied", "Kopiert"));
  };
  const [control, failure] = button(t("Copy", "Kopieren"), copy, { label: `${t("Copy", "Kopieren")}: ${what}` });

  // A browser has a clipboard only for pages that come over HTTPS, or from this machine.
  return navigator.clipboard && [control, failure];
}

export const secret = (title, text) => h("div", { class: "notice" }, title, h("code", {}, text), row(copyButton(text, title)));

export function signInPage(view, failure) {
  const submit = entered => {
    session.begin(entered.text("token"), { remember: entered.ticked("remember") });
    refresh();
  };
  fill(view, heading(t("Sign in", "Anmelden")), card(t("Your token", "Ihr Zugangsschlüssel"),
    quiet(t(
      "A token is your password here. A member gets it through an invitation link from the operator. The operator's own is "
      + "printed when the exchange first starts.",
      "Der Zugangsschlüssel ist hier Ihr Passwort. Mitglieder erhalten ihn über einen Einladungslink der Verwaltung. Den der "
      + "Verwaltung gibt die Börse beim ersten Start aus.")),
    failure && h("p", { class: "error", role: "alert" }, failure),
    form(t("Sign in", "Anmelden"), submit,
      fields(field(tokenWord, "token", { type: "password", required: true, pattern: "\\s*[\\w\\-]+\\s*" })), stay(false))));
}

// It takes a click, since mail programs open links to check them, and that must not use the invitation up.
export function invitationPage(view, code) {
  const accept = async entered => {
    const response = await send("POST", "invitations", { code }).catch(unless("notFound"));
    if (!response) {
      throw new Error(t(
        "This invitation has been used, or has run out. Ask the operator for a new one.",
        "Diese Einladung wurde schon verwendet oder ist abgelaufen. Bitten Sie die Verwaltung um eine neue."));
    }
    const { name, token } = await response.json();
    session.begin(token, { remember: entered.ticked("remember") });
    history.replaceState(null, "", "#/welcome");
    fill(view, heading(t(`Welcome, ${name}`, `Willkommen, ${name}`)), h("section", {},
      secret(t(
        "This token is your password. Keep it, to sign in on another device or to run an agent.",
        "Dieser Zugangsschlüssel ist Ihr Passwort. Bewahren Sie ihn für andere Geräte oder einen Agenten auf."), token),
      link("#/", t("Go to your overview", "Weiter zur Übersicht"))));
  };
  fill(view, heading(t("You are invited", "Sie sind eingeladen")), h("section", {},
    h("p", {}, t(
      "Here you will see what your energy community saves you, and your statements. This link works once.",
      "Hier sehen Sie, was Ihnen Ihre Energiegemeinschaft spart, und Ihre Abrechnungen. Der Link gilt nur einmal.")),
    session.token && quiet(t(
      "Somebody is signed in here already. Accepting signs them out.",
      "Hier ist schon jemand angemeldet und wird beim Annehmen abgemeldet.")),
    form(t("Accept the invitation", "Einladung annehmen"), accept, stay(true)),
    quiet(link("#/", t("I have accepted it before", "Ich habe sie schon angenommen")))));
}
