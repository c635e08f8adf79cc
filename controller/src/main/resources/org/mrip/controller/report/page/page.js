// Renders a View.java: either the one embedded in a saved report, or the latest one polled from the server.

const STATUSES = {
  running: "◌ Running", converged: "✓ Done", unmet: "✗ Target not met", interrupted: "■ Interrupted", failed: "✗ Failed",
};
const POLL_MILLISECONDS = 500;
const sections = new Map();

// A section keeps its elements from one view to the next, so that focus and scrolling stay where they are.
class Section {
  constructor(data) {
    this.element = create("details");
    this.element.open = data.open;
    create("h2", create("summary", this.element), data.title);
    this.code = create("pre", this.element);
    this.sentences = create("div", this.element);
    this.table = Object.assign(create("div", this.element), { className: "scroll", tabIndex: 0 });
    this.table.setAttribute("role", "region");
    this.table.setAttribute("aria-label", data.title);
    this.charts = Object.assign(create("div", this.element), { className: "charts" });
    this.figures = [];
    this.element.ontoggle = () => this.draw();
  }

  // Only a section that is open is drawn, which keeps a large run's page quick.
  draw() {
    if (!this.element.open) return;
    const { code, sentences = [], table, charts } = this.data;
    const text = JSON.stringify([code, sentences]);
    if (text !== this.text) {
      this.text = text;
      Object.assign(this.code, { hidden: !code, textContent: code ?? "" });
      this.sentences.replaceChildren(...sentences.map((sentence) => create("p", null, sentence)));
    }
    this.table.hidden = !table;
    if (table) updateTable(this.table.firstChild ?? create("table", this.table), table);
    if (!charts) return;
    while (this.figures.length < charts.length) this.figures.push(new Figure(this.charts));
    this.figures.splice(charts.length).forEach((figure) => figure.element.remove());
    charts.forEach((chart, i) => this.figures[i].draw(chart));
  }
}

// Updates only the cells that have changed, which is faster and keeps any text selection in the others.
function updateTable(table, { alignments, rows }) {
  let line = table.firstChild;
  rows.forEach((row, r) => {
    line ??= create("tr", table);
    row.forEach((text, c) => {
      const cell = line.children[c] ?? Object.assign(create(r === 0 ? "th" : "td", line), { className: alignments[c] });
      if (cell.textContent !== text) cell.textContent = text;
    });
    line = line.nextSibling;
  });
  while (table.children.length > rows.length) table.lastChild.remove();
}

function showStatus(status, text) {
  const element = document.getElementById("status");
  if (element.textContent !== text) Object.assign(element, { className: status, textContent: text });
}

function show(view) {
  showStatus(view.status, STATUSES[view.status]);
  document.title = "mrip: " + view.headline;
  document.getElementById("headline").textContent = view.headline;
  document.getElementById("detail").textContent = view.detail;
  const main = document.getElementById("sections");
  view.sections.forEach((data, i) => {
    if (!sections.has(data.title)) sections.set(data.title, new Section(data));
    const section = Object.assign(sections.get(data.title), { data });
    if (main.children[i] !== section.element) main.insertBefore(section.element, main.children[i] ?? null);
  });
  while (main.children.length > view.sections.length) main.lastChild.remove();
  redraw();
}

function redraw() {
  sections.forEach((section) => section.draw());
}

async function poll() {
  const query = new URLSearchParams(location.search);
  sections.forEach((section, title) => section.element.open && query.append("open", title));
  let view;
  try {
    view = await (await fetch("view?" + query)).json();
  } catch {
    showStatus("interrupted", "■ Disconnected: the run has ended or cannot be reached. This is its last known state.");
    return;
  }
  if (view) show(view);
  if (!view || view.status === "running") setTimeout(poll, POLL_MILLISECONDS);
}

addEventListener("resize", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
const saved = JSON.parse(document.getElementById("view").textContent);
if (saved) show(saved);
else poll();
