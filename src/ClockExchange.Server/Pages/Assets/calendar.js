// Which readings a month has: a strip of days for each member.
import { h, quiet, success, searchable } from "./dom.js";
import { t, countMembers } from "./language.js";

const states = {
  complete: t("complete", "vollständig"),
  unmeasured: t("substitute values", "Ersatzwerte"),
  partial: t("partly missing", "lückenhaft"),
  missing: t("missing", "fehlt"),
  notExpected: t("not expected", "nicht erwartet"),
};

const isGap = state => state === "missing" || state === "partial";

// The days with gaps, such as "3–5, 26".
function gaps(days) {
  const runs = [];
  days.forEach((state, i) => {
    if (isGap(state) && isGap(days[i - 1])) runs.at(-1)[1] = i + 1;
    else if (isGap(state)) runs.push([i + 1]);
  });
  return runs.map(run => run.join("–")).join(", ");
}

function strip({ name, days }) {
  const lacking = gaps(days) && `${t("Gaps on days", "Lücken an den Tagen")} ${gaps(days)}`;
  return h("li", {},
    h("span", {}, name, lacking && h("small", {}, lacking)),
    h("span", { class: "days", role: "img", "aria-label": lacking || t("No gaps", "Keine Lücken") },
      days.map((state, i) => h("span", { class: state, title: `${i + 1}: ${states[state]}` }))));
}

const ruler = days => h("li", { "aria-hidden": "true" }, h("span"),
  h("span", { class: "days ruler" }, days.map((_, i) => h("span", {}, (i === 0 || i % 5 === 4) && i + 1))));

export function calendar({ members }) {
  if (members.length === 0) return quiet(t("Nobody is a member in this month.", "In diesem Monat gibt es keine Mitglieder."));
  const lacking = members.filter(member => member.days.some(isGap));
  const sorted = [...lacking, ...members.filter(member => !member.days.some(isGap))];
  const isDue = members.some(member => member.days.some(state => state !== "notExpected"));
  return [
    lacking.length > 0
      ? h("p", {}, t(`Readings are missing for ${countMembers(lacking.length)}.`,
        `Es fehlen Messwerte für ${countMembers(lacking.length)}.`))
      : isDue && success(t("No reading is missing.", "Es fehlt kein Messwert.")),
    h("p", { class: "key" }, Object.entries(states).map(([state, name]) => h("span", {}, h("span", { class: state }), name))),
    searchable(sorted, some => h("ul", { class: "calendar" }, ruler(members[0].days), some.map(strip))),
  ];
}
