// Shows one of View.java's views: the one in the file, or each in turn from the server.

const STATUSES = {
  running: "◌ Running", converged: "✓ Done", unmet: "✗ Target not met", interrupted: "■ Interrupted", failed: "✗ Failed",
};
const POLL_MILLISECONDS = 500;
const sections = new Map();

// A section keeps its elements from one view to the next, so that focus and scrolling stay where they are.
class Section {
  constructor(data) {
    this.element = make("details");
    this.element.open = data.open;
    make("h2", make("summary", this.element), data.title);
    this.code = make("pre", this.element);
    this.sentences = make("div", this.element);
    this.table = Object.assign(make("div", this.element), { className: "scroll", tabIndex: 0 });
    this.table.setAttribute("role", "region");
    this.table.setAttribute("aria-label", data.title);
    this.charts = Object.assign(make("div", this.element), { className: "charts" });
    this.figures = [];
    this.element.ontoggle = () => this.draw();
  }

  // Only a section that is open is drawn, which keeps a large run's page quick.
  draw() {
    if (!this.element.open) return;
    const { code, sentences = [], table, charts } = this.data;
    const words = JSON.stringify([code, sentences]);
    if (words !== this.words) {
      this.words = words;
      Object.assign(this.code, { hidden: !code, textContent: code ?? "" });
      this.sentences.replaceChildren(...sentences.map((sentence) => make("p", null, sentence)));
      }
    this.table.hidden = !table;
    if (table) fill(this.table.firstChild ?? make("table", this.table), table);
    if (!charts) return;
    while (this.figures.length < charts.length) this.figures.push(new Figure(this.charts));
    this.figures.splice(charts.length).forEach((figure) => figure.element.remove());
    charts.forEach((chart, i) => this.figures[i].draw(chart));
  }
}

// Only cells that have changed are touched, which is quicker, and leaves a selection in the others alone.
function fill(table, { alignments, rows }) {
  let line = table.firstChild;
  rows.forEach((row, r) => {
    line ??= make("tr", table);
    row.forEach((text, c) => {
      const cell = line.children[c] ?? Object.assign(make(r === 0 ? "th" : "td", line), { className: alignments[c] });
      if (cell.textContent !== text) cell.textContent = text;
    });
    line = line.nextSibling;
  });
  while (table.children.length > rows.length) table.lastChild.remove();
}

function showStatus(status, words) {
  const element = document.getElementById("status");
  if (element.textContent !== words) Object.assign(element, { className: status, textContent: words });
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

async function follow() {
  const query = new URLSearchParams(location.search);
  sections.forEach((section, title) => section.element.open && query.append("open", title));
  let view;
  try {
    view = await (await fetch("view?" + query)).json();
  } catch {
    showStatus("interrupted", "■ Out of touch: the run has ended or cannot be reached. This is the last that it showed.");
    return;
  }
  if (view) show(view);
  if (!view || view.status === "running") setTimeout(follow, POLL_MILLISECONDS);
}

addEventListener("resize", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
const saved = JSON.parse(document.getElementById("view").textContent);
if (saved) show(saved);
else follow();
