import { h, svg, fill } from "./dom.js";
import { clock } from "./format.js";
import { t, locale } from "./language.js";

const margin = { left: 48, right: 8, top: 10, bottom: 22 };
const height = 220;
const widestBar = 48;
const short = new Intl.NumberFormat(locale, { notation: "compact" }).format;
const exact = new Intl.NumberFormat(locale, { maximumSignificantDigits: 6 }).format;

const look = series => series.bars ? `${series.kind} bars` : series.kind;

function ticks(values) {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = (most - least > 1e-9 ? most - least : 1) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough * 0.999);
  const first = Math.floor(least / step + 1e-9);
  const count = Math.max(1, Math.ceil(most / step - 1e-9) - first) + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(6)));
}

function draw(picture, width, labels, series) {
  const levels = ticks(series.flatMap(each => each.values));
  const slot = (width - margin.left - margin.right) / labels.length;
  const x = i => margin.left + i * slot;
  const y = value => margin.top + (height - margin.top - margin.bottom) * (levels.at(-1) - value) / (levels.at(-1) - levels[0]);
  const steps = values => values.map((value, i) => `${i ? "V" : `M${x(0)} `}${y(value)}H${x(i + 1)}`).join("");
  const gap = Math.max(0.1, (1 - widestBar / slot) / 2);
  const bars = values => values.map((value, i) => `M${x(i + gap)} ${y(0)}V${y(value)}H${x(i + 1 - gap)}V${y(0)}`).join("");
  const room = Math.max(...labels.map(label => label.length)) * 8 + 16;
  const every = [1, 2, 3, 4, 6, 8, 12, 16, 24, 36, 48, 72].find(count => count * slot >= room) ?? labels.length;
  const centred = series[0].centred ? 0.5 : 0;
  fill(picture,
    levels.map(level => [
      svg("line", { x1: x(0), x2: x(labels.length), y1: y(level), y2: y(level) }),
      svg("text", { x: x(0) - 6, y: y(level) + 4, "text-anchor": "end" },
        (levels.at(-1) - levels[0] < 1e4 ? exact : short)(level))]),
    labels.map((label, i) =>
      i % every === 0 && svg("text", { x: x(i + centred), y: height - 4, "text-anchor": "middle" }, label)),
    series.map(each => svg("path", { class: look(each), d: (each.bars ? bars : steps)(each.values) })));
}

// Each series has a name, values and a kind that gives its colour. It may be bars, whose labels may be centred. The chart is
// drawn at its real width, so text keeps its size.
export function chart(title, labels, series) {
  const picture = svg("svg", { role: "img", "aria-label": title });
  const watcher = new ResizeObserver(([{ contentRect }]) =>
    contentRect.width > 0 && draw(picture, contentRect.width, labels, series));
  const legend = series.filter(each => each.name).map(each => h("span", { class: look(each) }, each.name));
  const figure = h("figure", {}, picture, h("figcaption", {}, legend));
  watcher.observe(figure);
  return figure;
}

// One chart for each kind of product. A series has one value for each product of all kinds.
export function dayCharts(title, delivery, series) {
  const { products, slots } = delivery;
  return Array.from({ length: products.length / slots }, (_, k) => {
    const part = list => list.slice(k * slots, (k + 1) * slots);
    const kind = products[k * slots].kind;
    const parts = series.filter(Boolean).map(each => ({ ...each, values: part(each.values) }));
    return [products.length > slots && h("p", {}, kind), chart(`${title}: ${kind}`, part(products).map(clock), parts)];
  });
}

export const priceCharts = (delivery, name, prices, previous) => dayCharts(name, delivery, [
  { name: t("The grid's prices", "Preise des Netzes"), kind: "bound", values: delivery.products.map(product => product.import) },
  { kind: "bound", values: delivery.products.map(product => product.export) },
  previous && { name: t("Round before", "Vorige Runde"), kind: "second", values: previous },
  prices && { name: `${name}, ${delivery.currency}/kWh`, kind: "main", values: prices },
]);
