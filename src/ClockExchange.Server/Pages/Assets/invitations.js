import { call } from "./api.js";
import { h, row, notice, success, table, searchable } from "./dom.js";
import { button } from "./forms.js";
import { saveTable } from "./files.js";
import { t, word } from "./language.js";
import { moment } from "./periods.js";
import { copyButton } from "./sign-in.js";

const isLocal = ["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);

const linkOf = invitation => `${location.origin}${location.pathname}#invitation=${invitation.code}`;

export const invite = async (route, { id, name }) =>
  ({ name, invitation: await call("POST", `${route}/members/${id}/invitation`) });

// Each entry has a member's name and its invitation.
export function invitationList(invited, { timeZone }) {
  if (invited.length === 0) return null;
  const title = t("Invitation link", "Einladungslink");
  const until = moment(invited[0].invitation.expiresAt, timeZone);
  const cells = ({ name, invitation }) =>
    [name, h("div", { class: "actions" }, h("code", {}, linkOf(invitation)), copyButton(linkOf(invitation), name))];
  const saveAll = () =>
    saveTable([[word.member, title], ...invited.map(each => [each.name, linkOf(each.invitation)])], "invitations.csv");
  return [
    success(t(
      `Send each member its own link. A link works once, until ${until}, and is shown only now.`,
      `Senden Sie jedem Mitglied seinen Link. Ein Link gilt einmal, bis ${until}, und wird nur jetzt angezeigt.`)),
    isLocal && notice(t(
      "These links work only on this machine. To invite others, open the exchange by its public address and make new links.",
      "Diese Links gelten nur auf diesem Rechner. Öffnen Sie die Börse unter ihrer öffentlichen Adresse, und erzeugen Sie neue.")),
    invited.length > 1 && row(button(t("Download the links", "Links herunterladen"), saveAll)),
    searchable(invited, some => table(title, [word.member, title], some.map(cells), "words stacks")),
  ];
}
