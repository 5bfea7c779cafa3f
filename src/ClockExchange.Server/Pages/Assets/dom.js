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

export const badge = (kind, text = kind) => h("span", { class: `badge ${kind}` }, text);

export const fold = (title, ...children) => h("details", { "data-key": title }, h("summary", {}, title), children);

export const facts = entries =>
  h("dl", {}, entries.filter(Boolean).map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))));

export const table = (label, header, rows, kind = "") =>
  h("div", { class: `scroll ${kind}`, tabindex: 0, role: "group", "aria-label": label },
    h("table", {},
      h("thead", {}, h("tr", {}, header.map(name => h("th", { scope: "col" }, name)))),
      h("tbody", {}, rows.map(([first, ...rest]) =>
        h("tr", {}, h("th", { scope: "row" }, first), rest.map(cell => h("td", {}, cell)))))));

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
