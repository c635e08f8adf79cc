// Draws and saves the plots that Chart.java describes. Users' text goes only into text nodes and the canvas.
"use strict";

const DASHES = [[], [7, 4], [2, 3], [10, 3, 2, 3], [14, 6]];
const HEIGHT = 250;
const FONT = "12px system-ui, sans-serif";

function create(tag, parent, text) {
  const element = document.createElement(tag);
  if (text !== undefined) element.textContent = text;
  parent?.append(element);
  return element;
}

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue("--" + name).trim();

function formatTick(value) {
  const size = Math.abs(value);
  const [scale, suffix] = [[1e9, "G"], [1e6, "M"], [1e4, "k"], [0, ""]].find(([least]) => size >= least);
  const scaled = Number((value / (suffix === "k" ? 1e3 : scale || 1)).toPrecision(12));
  return String(scaled).length > 7 && suffix ? String(Number(value.toPrecision(13))) : scaled + suffix;
}

// Returns a range that holds the data and the reference lines (chart.rules), with some padding.
function extent(chart, axis) {
  const log = chart[axis + "Log"];
  const data = axis === "x" ? chart.x : chart.series.flatMap((s) => [...s.y, ...(s.lower ?? []), ...(s.upper ?? [])]);
  const values = [...data, ...chart.rules.filter((rule) => rule.axis === axis).map((rule) => rule.value)]
    .filter((value) => value !== null && (!log || value > 0)).map((value) => (log ? Math.log(value) : value));
  if (values.length === 0) return [1, 10];
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const padding = axis === "x" && chart.categories ? 0.5 : (high - low) * (axis === "x" ? 0.03 : 0.1) || Math.abs(high) * 0.1 || 1;
  return [low - padding, high + padding].map((value) => (log ? Math.exp(value) : value));
}

// Returns three to six round tick values for a logarithmic axis.
function logTicks(low, high) {
  for (const steps of [[1], [1, 3], [1, 2, 5], [1, 1.5, 2, 3, 5, 7]]) {
    const ticks = [];
    for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
      ticks.push(...steps.map((step) => step * 10 ** power).filter((tick) => tick >= low && tick <= high));
    }
    if (ticks.length >= 3) return ticks.filter((_, i) => i % Math.ceil(ticks.length / 6) === 0);
  }
  return [0.15, 0.5, 0.85].map((share) => Number((low + share * (high - low)).toPrecision(3)));
}

function axis(chart, name) {
  const categorical = name === "x" && chart.categories;
  const options = {
    label: chart[name + "Label"], labelFont: FONT, labelSize: 20, font: FONT, stroke: colour("faint"),
    grid: { stroke: colour("grid"), width: 1 }, ticks: { show: false }, filter: (_, ticks) => ticks,
    values: (_, ticks) => ticks.map((tick) => (categorical ? chart.categories[tick] : formatTick(tick))),
    size: name === "x" ? 26 : (_, labels) => 14 + 7 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
  };
  if (chart[name + "Log"]) options.splits = (_, __, low, high) => logTicks(low, high);
  else if (categorical) options.splits = () => chart.x.filter((_, i) => i % Math.ceil(chart.x.length / 5) === 0);
  else if (name === "x" && chart.x.every(Number.isInteger)) {
    options.incrs = Array.from({ length: 48 }, (_, i) => [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));
  }
  return options;
}

// Draws what uPlot's own series do not: intervals, reference lines, and a legend when there are several series.
function annotate(plot, chart) {
  const { ctx, bbox } = plot;
  const px = devicePixelRatio;
  const at = (value, name) => plot.valToPos(value, name, true);
  const line = (x0, y0, x1, y1) => { ctx.beginPath(); ctx.moveTo(x0, y0); ctx.lineTo(x1, y1); ctx.stroke(); };
  ctx.save();
  ctx.font = FONT.replace("12", 12 * px);
  ctx.textBaseline = "bottom";
  ctx.textAlign = "left";
  ctx.lineWidth = 1.5 * px;
  chart.series.forEach((series, s) => {
    ctx.strokeStyle = colour("series-" + s);
    ctx.fillStyle = colour("series-" + s) + "38";
    ctx.setLineDash([]);
    series.lower?.forEach((lower, i) => {
      if (lower === null) return;
      const [x, low, high] = [at(chart.x[i], "x"), at(lower, "y"), at(series.upper[i], "y")];
      if (series.style === "line" && i > 0 && series.lower[i - 1] !== null) {
        const before = at(chart.x[i - 1], "x");
        ctx.beginPath();
        [[x, low], [x, high], [before, at(series.upper[i - 1], "y")], [before, at(series.lower[i - 1], "y")]]
          .forEach(([a, b]) => ctx.lineTo(Math.round(a), b));
        ctx.fill();
      } else if (series.style !== "line" || (series.lower[i + 1] ?? null) === null) {
        line(x, low, x, high);
        [low, high].forEach((y) => line(x - 4 * px, y, x + 4 * px, y));
      }
    });
    if (chart.series.length > 1) {
      const [x, y] = [bbox.left + (chart.yLog ? bbox.width - 110 * px : 8 * px), bbox.top + (s + 1) * 16 * px];
      ctx.setLineDash(dashes(series, s));
      line(x, y - 7 * px, x + 26 * px, y - 7 * px);
      ctx.fillStyle = colour("ink");
      ctx.fillText(series.label, x + 32 * px, y);
    }
  });
  ctx.strokeStyle = ctx.fillStyle = colour("ink");
  ctx.lineWidth = px;
  ctx.setLineDash([4 * px, 4 * px]);
  for (const rule of chart.rules) {
    const place = at(rule.value, rule.axis);
    if (rule.axis === "x") line(place, bbox.top, place, bbox.top + bbox.height);
    else line(bbox.left, place, bbox.left + bbox.width, place);
    const [x, y] = rule.axis === "x" ? [place + 5 * px, bbox.top + 14 * px] : [bbox.left + 30 * px, place - 2 * px];
    // An outline in the background colour keeps the label readable where the data crosses it.
    ctx.save();
    Object.assign(ctx, { strokeStyle: colour("paper"), lineWidth: 4 * px, lineJoin: "round" });
    ctx.setLineDash([]);
    ctx.strokeText(rule.label, x, y);
    ctx.restore();
    ctx.fillText(rule.label, x, y);
  }
  ctx.restore();
}

const dashes = (series, s) => DASHES[series.style === "dashed" ? 1 : s].map((length) => length * devicePixelRatio);

// Returns a cell of CSV. Text that a spreadsheet would run as a formula gets an apostrophe in front.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  return '"' + (/^\s*[=+\-@]/.test(value) ? "'" : "") + value.replaceAll('"', '""') + '"';
}

function csvOf(chart) {
  const columns = [[chart.xLabel, chart.categories ?? chart.x]];
  for (const s of chart.series) {
    columns.push([s.label, s.y], ...(s.lower ? [[s.label + " lower", s.lower], [s.label + " upper", s.upper]] : []));
  }
  const rows = [columns.map(([name]) => name), ...chart.x.map((_, i) => columns.map(([, values]) => values[i]))];
  return rows.map((row) => row.map(csvCell).join(",") + "\n").join("");
}

class Figure {
  constructor(parent) {
    this.element = create("figure", parent);
    this.caption = create("figcaption", this.element);
    this.area = create("div", this.element);
    this.area.setAttribute("role", "img");
    const footer = create("footer", this.element);
    this.readout = create("output", footer);
    create("button", footer, "Save plot").onclick = () => this.toCanvas().toBlob((blob) => this.save(blob, "png"));
    create("button", footer, "Save data").onclick = () => this.save(new Blob([csvOf(this.chart)]), "csv");
  }

  draw(chart) {
    const state = JSON.stringify([chart, this.area.clientWidth, colour("ink")]);
    if (state === this.state) return;
    this.state = state;
    this.chart = chart;
    this.caption.textContent = chart.title;
    this.area.setAttribute("aria-label", `${chart.title}: ${chart.yLabel} against ${chart.xLabel}`);
    const scale = (name) => ({ time: false, distr: chart[name + "Log"] ? 3 : 1, range: extent(chart, name) });
    const usable = (y) => (y === undefined || (chart.yLog && y <= 0) ? null : y);
    const previous = this.plot;
    this.plot = new uPlot({
      width: this.area.clientWidth, height: HEIGHT, legend: { show: false }, cursor: { drag: { x: false, y: false } },
      scales: { x: scale("x"), y: scale("y") }, axes: [axis(chart, "x"), axis(chart, "y")],
      series: [{}, ...chart.series.map((series, s) => ({
        stroke: colour("series-" + s), width: series.style === "points" ? 0 : 1.6, dash: dashes(series, s),
        points: { show: ["points", "linked"].includes(series.style), size: chart.x.length > 60 ? 4 : 6, fill: colour("series-" + s) },
      }))],
      hooks: { draw: [(plot) => annotate(plot, chart)], setCursor: [(plot) => this.showValues(plot.cursor.idx)] },
    }, [chart.x, ...chart.series.map((series) => chart.x.map((_, i) => usable(series.y[i])))], this.area);
    previous?.destroy();
  }

  showValues(i) {
    const values = this.chart.series.map((series) => series.y[i]).filter((y) => typeof y === "number");
    this.readout.textContent = values.length === 0 ? ""
      : `${this.chart.categories?.[i] ?? this.chart.x[i]}: ${values.map((y) => y.toPrecision(5)).join(", ")}`;
  }

  // Returns the plot with its title, on the page's background.
  toCanvas() {
    const source = this.plot.ctx.canvas;
    const top = 28 * devicePixelRatio;
    const canvas = Object.assign(create("canvas"), { width: source.width, height: source.height + top });
    const ctx = canvas.getContext("2d");
    ctx.fillStyle = colour("paper");
    ctx.fillRect(0, 0, canvas.width, canvas.height);
    ctx.fillStyle = colour("ink");
    ctx.font = `bold ${top / 2}px system-ui, sans-serif`;
    ctx.fillText(this.chart.title, top / 4, 0.7 * top, canvas.width - top / 2);
    ctx.drawImage(source, 0, top);
    return canvas;
  }

  save(blob, extension) {
    const name = this.chart.title.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-/, "").toLowerCase();
    const link = Object.assign(create("a"), { href: URL.createObjectURL(blob), download: `${name}.${extension}` });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10000);
  }
}
