import { t } from "./language.js";

// Everything on the pages is built here, from elements and text nodes. No string is ever parsed as markup.
const present = children => children.flat(Infinity).filter(child => child || child === 0);

function dress(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...present(children));
  return element;
}

export const h = (tag, attributes = {}, ...children) => dress(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const card = (title, ...children) => h("section", {}, h("h2", {}, title), children);

export const pair = (...cards) => h("div", { class: "pair" }, cards);

export const quiet = (...text) => h("p", { class: "quiet" }, text);

export const notice = (...text) => h("p", { class: "notice" }, text);

export const success = (...text) => h("p", { class: "notice good" }, text);

export const row = (...children) => h("div", { class: "row" }, children);

export const link = (href, ...text) => h("a", { href }, text);

export const badge = (text, isWarning) => h("span", { class: isWarning ? "badge warning" : "badge" }, text);

export const fold = (title, ...children) => h("details", { "data-key": title }, h("summary", {}, title), children);

export const unfolded = (details, isOpen = true) => Object.assign(details, { open: isOpen });

export const facts = (entries, kind) => h("dl", { class: kind },
  entries.filter(Boolean).map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))));

// Each entry has a name, an address, and whether it is the current one.
export const tabs = (label, entries, kind = "tabs") => h("nav", { class: kind, "aria-label": label },
  entries.map(([name, href, isCurrent]) => h("a", { href, "aria-current": isCurrent && "page" }, name)));

// A phone has room for four columns. With more, each row becomes a block in which every cell has its own label.
export function table(label, header, rows, kind = "") {
  const cell = (content, column) => column === 0
    ? h("th", { scope: "row" }, content)
    : h("td", { "data-label": header[column] }, content);
  const classes = `scroll ${kind} ${header.length > 4 ? "stacks" : ""} ${header.length > 9 ? "tight" : ""}`;
  return h("div", { class: classes, tabindex: 0, role: "group", "aria-label": label },
    h("table", {},
      h("thead", {}, h("tr", {}, header.map(name => h("th", { scope: "col" }, name)))),
      h("tbody", {}, rows.map(cells => h("tr", {}, cells.map(cell))))));
}

// Draws a list of things that have names. A long one gets a search box, and only its start is drawn.
export function searchable(items, draw) {
  const [fewest, most] = [30, 200];
  if (items.length <= fewest) return draw(items);
  const place = h("div");
  const show = text => {
    const found = items.filter(item => item.name.toLowerCase().includes(text.trim().toLowerCase()));
    fill(place, draw(found.slice(0, most)), found.length > most && quiet(t(
      `These are the first ${most} of ${found.length}. Search for the others.`,
      `Das sind die ersten ${most} von ${found.length}. Die übrigen findet die Suche.`)));
  };
  show("");
  const box = h("input", { type: "search", input: () => show(box.value) });
  return [h("label", { class: "search" }, t("Search by name", "Nach Namen suchen"), box), place];
}

// Draws a live part anew, and keeps what the reader has opened, scrolled to and focused.
export function redraw(element, ...children) {
  const stateful = () => [...element.querySelectorAll("details, summary, .scroll, a, button")];
  const key = node => node.dataset.key ?? node.ariaLabel ?? `${node.tagName} ${node.textContent}`;
  const before = new Map(stateful().map(node =>
    [key(node), { open: node.open, top: node.scrollTop, left: node.scrollLeft, focus: node === document.activeElement }]));
  fill(element, children);
  for (const node of stateful()) {
    const state = before.get(key(node));
    if (state?.open) node.open = true;
    if (state?.top || state?.left) node.scrollTo(state.left, state.top);
    if (state?.focus) node.focus({ preventScroll: true });
  }
}

export function heading(text) {
  document.title = `${text} · ClockExchange`;
  return h("h1", {}, text);
}

// Reads and draws the current page anew.
export const refresh = () => dispatchEvent(new Event("hashchange"));
