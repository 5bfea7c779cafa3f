// Each text stands in both languages where it is used, so that neither can be forgotten. Switching loads the page anew.
const preferred = localStorage.getItem("language") ?? navigator.language;

export const language = preferred.startsWith("de") ? "de" : "en";

export const t = (english, german) => language === "de" ? german : english;

export const locale = t("en-GB", "de-DE");

export function switchLanguage() {
  localStorage.setItem("language", t("de", "en"));
  location.reload();
}

// Words that several pages share.
export const word = {
  member: t("Member", "Mitglied"),
  members: t("Members", "Mitglieder"),
  day: t("Day", "Tag"),
  month: t("Month", "Monat"),
  time: t("Time", "Uhrzeit"),
  price: t("Price", "Preis"),
  prices: t("Prices", "Preise"),
  round: t("Round", "Runde"),
  saved: t("Saved", "Gespart"),
  due: t("Due", "Zu zahlen"),
  fromNeighbours: t("From neighbours", "Von Nachbarn"),
  toNeighbours: t("To neighbours", "An Nachbarn"),
  fromGrid: t("From the grid", "Aus dem Netz"),
  toGrid: t("To the grid", "Ins Netz"),
  networkFee: t("Network fee", "Netzentgelt"),
  meters: t("Metering points", "Zählpunkte"),
  importPrice: t("Import price", "Bezugspreis"),
  exportPrice: t("Export price", "Einspeisepreis"),
  overview: t("Overview", "Übersicht"),
  readings: t("Readings", "Messwerte"),
  statements: t("Statements", "Abrechnungen"),
  auctions: t("Auctions", "Auktionen"),
  deliveryDay: t("Delivery day", "Liefertag"),
  settings: t("Settings", "Einstellungen"),
  asTable: t("Show as a table", "Als Tabelle zeigen"),
};

export const countMembers = count => count === 1 ? t("1 member", "1 Mitglied") : t(`${count} members`, `${count} Mitglieder`);

export const countDays = count => count === 1 ? t("1 day", "1 Tag") : t(`${count} days`, `${count} Tage`);
