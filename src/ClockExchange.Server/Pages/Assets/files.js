// Files that go to the exchange, and files that come from it.
import { send, call, query } from "./api.js";
import { h, fill, row, quiet, notice, fold } from "./dom.js";
import { button, field, fields, choice, reason } from "./forms.js";
import { t } from "./language.js";

export function save(content, name) {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function download(route, name) {
  const response = await send("GET", `api/v1/${route}`);
  const offered = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1];
  save(await response.blob(), name ?? offered);
}

// A spreadsheet would run a cell that begins like a formula.
export function saveTable(rows, name) {
  const cell = text => `"${text.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const text = rows.map(cells => `${cells.map(cell).join(t(",", ";"))}\r\n`).join("");
  save(new Blob(["\ufeff", text], { type: "text/csv" }), name);
}

// A file that misses its target would otherwise take the place of the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, event => event.dataTransfer.types.includes("Files") && event.preventDefault());
}

export function dropZone(label, multiple, take) {
  const input = h("input", { type: "file", multiple });
  const zone = h("label", { class: "drop" }, h("strong", {}, label),
    h("span", { class: "quiet" }, t("Drop here, or click to choose", "Hier ablegen oder zum Auswählen klicken")), input);
  const offer = files => files.length > 0 && take([...files]);
  input.addEventListener("change", () => {
    offer(input.files);
    input.value = "";
  });
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", event => {
    zone.classList.remove("over");
    offer(event.dataTransfer.files);
  });
  return zone;
}

export const asWritten = { "": t("As the file says", "Laut Datei") };

// The fields with which the operator settles what a file of values in time leaves open, after those of its own kind.
export function readingHelp(units, ...own) {
  const orders = { dmy: t("Day first", "Tag zuerst"), mdy: t("Month first", "Monat zuerst") };
  const stamps = { start: t("The start of an interval", "Den Beginn eines Intervalls"), end: t("Its end", "Sein Ende") };
  return fold(t("If the file does not say it", "Falls es nicht in der Datei steht"), fields(own,
    field(t("Unit", "Einheit"), "unit", {}, `${t("Such as", "Etwa")} ${units}`),
    choice(t("A time marks", "Eine Uhrzeit bezeichnet"), "stamps", { ...asWritten, ...stamps }),
    field(t("Time zone of the file", "Zeitzone der Datei"), "fileZone", {}, t("Such as UTC", "Etwa UTC")),
    choice(t("Dates", "Datum"), "dateOrder", { ...asWritten, ...orders }),
    choice(t("Decimals", "Dezimalzeichen"), "decimal", { ...asWritten, comma: "0,5", point: "0.5" })));
}

// One file on its way. What is stored is sent with the options of the preview that is on show.
function pending(file, { route, options, describe, changes = () => true, stored }) {
  const [body, actions] = [h("div", { role: "status" }, quiet(t("Reading…", "Wird gelesen…"))), row()];
  const settings = h("form", { submit: event => event.preventDefault(), change: () => preview() }, options?.());
  const element = h("div", { class: "upload" }, h("h3", {}, file.name), body, settings, actions);
  const discard = button(t("Discard", "Verwerfen"), () => element.remove());
  const post = (chosen, preview) => call("POST", `${route}?${query({ name: file.name, ...chosen, preview })}`, file);
  let latest, ready;

  async function store() {
    if (!ready || !element.isConnected) return;
    const report = await post(ready);
    ready = null;
    fill(element, h("h3", {}, file.name), h("div", { role: "status" }, await stored(report)));
  }

  async function preview() {
    const chosen = latest = Object.fromEntries(new FormData(settings));
    ready = null;
    fill(actions, discard);
    try {
      const report = await post(chosen, true);
      if (chosen !== latest) return;
      ready = changes(report) ? chosen : null;
      const state = ready
        ? t("This is a preview. Nothing is stored yet.", "Das ist eine Vorschau. Noch ist nichts gespeichert.")
        : t("This file changes nothing.", "Diese Datei ändert nichts.");
      fill(body, quiet(state), report.warnings?.map(text => notice(h("span", { lang: "en" }, text))), describe(report));
      fill(actions, ready && button(t("Store", "Speichern"), store, { primary: true }), discard);
    } catch (error) {
      if (chosen !== latest) return;
      fill(body, h("p", { class: "error" }, reason(error)));
      settings.querySelector("details")?.setAttribute("open", "");
    }
  }

  return { element, preview, store };
}

// A place to drop files, each of which is previewed before it is stored. The kind has:
// its label and route; options, the fields whose values go into the query; describe and stored, which draw a report before and
// after it is stored; and changes, which says whether there is anything to store.
export function uploader(kind) {
  const list = h("div");
  async function take(files) {
    const uploads = files.map(file => pending(file, kind));
    const all = row();
    if (!kind.multiple) fill(list);
    list.prepend(all, ...uploads.map(upload => upload.element));
    for (const upload of uploads) await upload.preview();
    const storeAll = async () => {
      for (const upload of uploads) await upload.store();
      all.remove();
    };
    fill(all,
      uploads.length > 1 && button(t("Store all that can be read", "Alle lesbaren speichern"), storeAll, { primary: true }));
  }
  return [dropZone(kind.label, kind.multiple, take), list];
}
