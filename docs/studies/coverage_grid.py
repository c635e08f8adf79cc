"""Regenerates the tables and the plot of docs/coverage.md. It needs Matplotlib.

Run: python3 docs/studies/coverage_grid.py [PART...]
"""

import itertools
import statistics

import matplotlib.pyplot as plt

from harness import DOCS, Result, cell, main, percent, publish, result_of, summary, table

PAGE = "coverage.md"
GRID = {
    "M/M/1 0.5": "mm1 --set load=0.5 --measure wait",
    "M/M/1 0.8": "mm1 --set load=0.8 --measure wait",
    "M/M/1 0.9": "mm1 --measure wait",
    "M/M/1 0.9, from 113": "mm1 --set initial=113 --measure wait",
    "M/D/1 0.9": "md1 --measure wait",
    "M/H2/1 0.8": "mh21 --measure wait",
    "AR(1)": "ar1",
    "Chain": "chain",
    "Lognormal": "lognormal",
    "Bernoulli": "bernoulli",
}
ENGINES = (1, 8, 64)
PRECISIONS = (20, 10, 5)


def run(model: str, engines: int, precision: float, more: str = "", runs: int = 2000) -> Result:
    return cell(f"--model {model} -n {engines} --precision {precision}% {more}".strip(), runs)


def grid() -> None:
    cells = {
        (name, n, p): run(model, n, p)
        for name, model in GRID.items()
        for n in ENGINES
        for p in PRECISIONS
    }
    rows = [
        [name, n, *(summary(cells[name, n, p]) for p in PRECISIONS)]
        for name in GRID
        for n in ENGINES
    ]
    shares = [result["coverage"] for result in cells.values()]
    publish(
        PAGE,
        "grid",
        f"Over the {len(shares)} cells the mean is **{percent(statistics.mean(shares))}** and the "
        f"lowest is **{percent(min(shares))}**.\n\n"
        + table(["Model", "Engines", *(f"±{p}%" for p in PRECISIONS)], rows),
    )
    plot(cells)


def plot(cells: dict[tuple[str, int, int], Result]) -> None:
    figure, panels = plt.subplots(1, 3, sharex=True, sharey=True, figsize=(10, 4.6))
    for panel, p in zip(panels, PRECISIONS):
        panel.axvline(95, color="black", linewidth=1)
        for n, marker, shift in zip(ENGINES, "os^", (-0.22, 0, 0.22)):
            shares = [100 * cells[name, n, p]["coverage"] for name in GRID]
            errors = [1.96 * (share * (100 - share) / 2000) ** 0.5 for share in shares]
            places = [row + shift for row in range(len(GRID))]
            panel.errorbar(shares, places, xerr=errors, fmt=marker, markersize=4, label=str(n))
        panel.set(title=f"±{p}%", xlabel="coverage (%), nominal 95", xlim=(90, 100))
    panels[0].set_yticks(range(len(GRID)), list(GRID))
    panels[0].invert_yaxis()
    panels[0].legend(title="engines", loc="lower left")
    figure.tight_layout()
    figure.savefig(DOCS / "images" / "coverage.png", dpi=100)


def tight() -> None:
    names = ("M/M/1 0.5", "M/M/1 0.8")
    rows = [[name, *(summary(run(GRID[name], n, 1)) for n in (1, 8))] for name in names]
    publish(PAGE, "tight", table(["±1%", "1 engine", "8 engines"], rows))


def conditions() -> None:
    cases = [
        (f"{name} at {level}%", GRID[name], f"--confidence {level}%")
        for name in ("M/M/1 0.9", "Chain")
        for level in (90, 99)
    ]
    cases.append(("Time-averaged queue length", "network --measure queue", ""))
    rows = [
        [name, *(summary(run(model, n, 10, more)) for n in ENGINES)] for name, model, more in cases
    ]
    for name, late in (("M/M/1 0.9, from 113", 20000), ("Chain", 1000)):
        for words, timing in (
            ("every other engine ten times as fast", "--speeds 1,10"),
            ("three engines in four join late", f"--joins 0,{late // 4},{late // 2},{late}"),
        ):
            cells = (summary(run(GRID[name], n, 10, f"--pace free {timing}")) for n in (8, 64))
            rows.append([f"{name}, free pace, {words}", "", *cells])
    publish(PAGE, "conditions", table(["±10%", "1 engine", "8 engines", "64 engines"], rows))


def outside() -> None:
    cases = {
        "M/M/1 0.8, last in first out": ("lifo", (20, 10)),
        "M/H2/1 0.7, processor sharing": ("sharing", (20, 10)),
        "M/M/1 0.8, shortest job first": ("sjf", (20, 10)),
        "M/M/1 0.8, random order": ("siro", (20, 10)),
        "M/M/1 0.8, two priorities": ("priority", (20, 10)),
        "M/M/1/10 0.8, bursts of losses": ("loss", (20, 10)),
        "H2/M/1 0.7, bursty arrivals": ("h2m1 --measure wait", (20, 10)),
        "Noise on regimes that last 500": ("regimes", (5,)),
        "Oscillating AR(2)": ("ar2", (10,)),
        "Pareto, index 2.5": ("pareto --set index=2.5", (2,)),
    }
    rows = [
        [name, f"±{p}%", *(summary(run(model, n, p)) for n in ENGINES)]
        for name, (model, precisions) in cases.items()
        for p in precisions
    ]
    publish(PAGE, "outside", table(["Process", "Target", "1 engine", "8 engines", "64 engines"], rows))


def crowds() -> None:
    cases = {name: GRID[name] for name in ("M/M/1 0.5", "M/M/1 0.9, from 113", "Chain", "Lognormal")}
    cases |= {"Last in first out": "lifo", "Processor sharing": "sharing", "Two priorities": "priority"}
    rows = [[name, summary(run(model, 256, 10, runs=500))] for name, model in cases.items()]
    publish(PAGE, "crowds", table(["±10%, 500 runs", "256 engines"], rows))


def failures() -> None:
    cases = {
        "Long memory: regimes with Pareto lengths, index 1.4": "regimes --set tail=1.4",
        "Infinite variance: Pareto, index 1.5": "pareto --set index=1.5",
        "A very heavy tail: lognormal, σ = 2": "lognormal --set sigma=2",
        "An unvisited regime: regimes that last 20,000": "regimes --set stay=20000",
    }
    loose = {"Shortest job first at load 0.9, at ±20%": "sjf --set load=0.9"}
    cap = "--max-observations 1e6"
    rows = []
    for name, model in (cases | loose).items():
        results = [run(model, n, 20 if name in loose else 10, cap, 1000) for n in (1, 8)]
        rows.append([name, *(f"{percent(r['coverage'])}, {r['unmet']} unmet" for r in results)])
    publish(PAGE, "failures", table(["±10%", "1 engine", "8 engines"], rows))


def methods() -> None:
    names = ("batch-means", "spectral", "regenerative")
    columns = list(itertools.product(names, (10, 5)))
    cells = {
        (name, n, method, p): run(model, n, p, f"--method {method}")
        for name, model in reversed(GRID.items())
        for n in ENGINES
        for method, p in columns
        if (name, method) != ("AR(1)", "regenerative")  # It has no regeneration point.
    }
    totals = []
    for method in names:
        shares = [result["coverage"] for key, result in cells.items() if method in key]
        totals.append([f"`{method}`", len(shares), percent(statistics.mean(shares)), percent(min(shares))])
    rows = [
        [name, n, *(summary(cells[key]) if (key := (name, n, *column)) in cells else "" for column in columns)]
        for name in GRID
        for n in ENGINES
    ]
    header = ["Model", "Engines", *(f"`{method}` ±{p}%" for method, p in columns)]
    publish(PAGE, "methods", table(["Method", "Cells", "Mean", "Lowest"], totals) + "\n\n" + table(header, rows))


def quantiles() -> None:
    rows = []
    for load, n, p in itertools.product((0.8, 0.9), (1, 8), (10, 5)):
        runs = 500 if load == 0.8 else 200
        results = (run(f"mm1 --set load={load} --measure wait:quantile={q}", n, p, runs=runs) for q in (0.5, 0.9, 0.99))
        rows.append([load, n, f"±{p}%", *map(summary, results)])
    publish(PAGE, "quantiles", table(["Load", "Engines", "Target", "Median", "0.9", "0.99"], rows))


def disciplines() -> None:
    cases = {"Last in first out": "lifo", "Shortest job first": "sjf", "Two priorities": "priority"}
    rows = []
    for (name, model), share in itertools.product(cases.items(), ("p50", "p90")):
        asked = f"{model} --measure wait:{share}"
        truth = result_of(f"run --model {asked} -n 2 --precision 0.25%")["measures"][0]["estimate"]
        results = (run(f"{asked} --truth wait:{share}={truth:.5g}", n, 20, runs=1000) for n in ENGINES)
        rows.append([name, f"`{share}`", *map(summary, results)])
    publish(PAGE, "disciplines", table(["±20%", "Quantile", "1 engine", "8 engines", "64 engines"], rows))


def terminating() -> None:
    cases = {
        "Lognormal": ("lognormal", (20, 5)),
        "A 1% probability": ("bernoulli --set p=0.01", (30, 15)),
        "Time to empty a queue, which sets the running time": ("busy", (10, 3)),
    }
    rows = [
        [name, f"±{p}%", summary(run(model, 8, p, "--terminating"))]
        for name, (model, precisions) in cases.items()
        for p in precisions
    ]
    publish(PAGE, "terminating", table(["Result", "Target", "Coverage, cost"], rows))


def comparisons() -> None:
    near, same = (f"mm1 --measure wait --compare --set load={loads}" for loads in ("0.80,0.82", "0.5,0.5"))
    lifo, priority = (f"{model} --compare --set load=0.6,0.8" for model in ("lifo", "priority"))
    cases = (
        ("M/M/1 0.80 and 0.82", near, ((1, 2000), (8, 1000), (64, 200))),
        ("The same, independent", f"{near} --independent", ((1, 500),)),
        ("M/M/1 0.5 twice, independent, margin 20%", f"{same} --independent --margin 20%", ((1, 1000),)),
        ("Last in first out, 0.6 and 0.8", lifo, ((1, 1000), (8, 1000), (64, 200))),
        ("Two priorities, 0.6 and 0.8", priority, ((1, 1000), (8, 1000), (64, 200))),
    )
    rows = []
    for name, model, sizes in cases:
        for n, runs in sizes:
            result = run(model, n, 30, runs=runs)
            rows.append([name, n, f"{runs:,}", percent(result["coverage"]), f"{result['meanObservations']:,.0f}",
                         percent(result["measures"][0]["calledDifferent"])])
    header = ["Waits, ±30% of the difference", "Engines", "Runs", "Coverage", "Observations of each", "Called different"]
    publish(PAGE, "comparisons", table(header, rows))


if __name__ == "__main__":
    main([grid, tight, conditions, outside, crowds, failures, quantiles, disciplines, terminating, comparisons, methods])
