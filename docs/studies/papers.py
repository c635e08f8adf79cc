"""Reruns the published studies, and regenerates the tables and plots of docs/papers.md and docs/methods.md.

Run: python3 docs/studies/papers.py [PART...]
"""

import itertools

import matplotlib.pyplot as plt
from scipy import stats

from harness import DOCS, Result, cell, main, percent, publish, summary, table

PAGE = "papers.md"
RUNS = 1000
TARGETS = {"none": "--absolute 1e9", "±15%": "--precision 15%", "±7.5%": "--precision 7.5%"}


def published(options: str) -> Result:
    return cell(f"-n 1 --guard off --model {options}", RUNS)


def fixed(options: str, length: int, warmup: int = 0) -> Result:
    """Studies runs of one length, with no stopping rule."""
    caps = f"--min-observations {length + warmup} --max-observations {length + warmup}"
    return published(f"{options} --warmup {warmup} --absolute 1e9 {caps}")


def widths(result: Result) -> tuple[float, float]:
    """Returns the half-width's mean and coefficient of variation."""
    first = result["measures"][0]
    return first["meanHalfWidth"], first["halfWidthCv"]


def steiger() -> None:
    queue = "mm1 --measure wait"
    theirs = {
        ("1", "chain", "asap"): ((96, 3036, 1.20), (96, 5171, 0.906), (99, 22711, 0.438)),
        ("1", "chain", "asap:model=ar1"): ((96, 3036, 1.20), (96, 5171, 0.906), (99, 22711, 0.438)),
        ("2", queue, "asap"): ((83, 7719, 11.8), (88, 298950, 0.783), (94, 815755, 0.413)),
        ("3", queue, "lbatch"): ((35, 1536, 1.648), (65, 34349, 1.071), (80, 227987, 0.551)),
        ("3", queue, "lbatch:batches=24"): ((35, 1536, 1.648), (65, 34349, 1.071), (80, 227987, 0.551)),
        ("3", queue, "abatch"): ((54, 1536, 2.882), (77, 50910, 1.080), (81, 397387, 0.553)),
    }

    def ours(result: Result) -> list[str]:
        return [percent(result["coverage"]), f"{result['meanObservations']:,.0f}", f"{widths(result)[0]:.3g}"]

    rows = []
    for (number, model, method), figures in theirs.items():
        for (target, option), (coverage, length, half) in zip(TARGETS.items(), figures):
            result = published(f"{model} --method {method} --confidence 90% {option}")
            paper = [f"{coverage}%", f"{length:,}", half]
            rows.append([number, f"`{method}`", target, *itertools.chain(*zip(paper, ours(result)))])
    auto = cell(f"-n 1 --model {queue} --confidence 90% --precision 7.5%")
    rows.append(["", "`auto`, guard on", "±7.5%", *itertools.chain(*zip([""] * 3, ours(auto)))])
    header = ["Table", "Method", "Target", "Coverage", "ours", "Observations", "ours", "Half-width", "ours"]
    publish(PAGE, "steiger", table(header, rows))


def lee() -> None:
    models = {"M/M/1": "mm1", "M/D/1": "md1", "M/H2/1": "mh21"}
    loads = (0.1, 0.3, 0.5, 0.7, 0.9)
    figure, panels = plt.subplots(2, 3, sharex=True, sharey="row", figsize=(10, 6))
    rows = []
    for (name, model), (top, bottom) in zip(models.items(), panels.T):
        top.axhline(95, color="black", linewidth=1)
        for method, style in zip(("batch-means", "spectral", "regenerative"), ("o-", "s--", "^:")):
            rule = f"--method {method}" + ("" if method == "regenerative" else " --warmup schruben")
            results = [published(f"{model} --set load={x} --measure response --precision 10% {rule}") for x in loads]
            top.plot(loads, [100 * r["coverage"] for r in results], style, label=method)
            bottom.semilogy(loads, [r["meanObservations"] for r in results], style)
            heavy = results[-1]
            rows.append([name, f"`{method}`", percent(heavy["coverage"]), percent(heavy["filteredCoverage"]),
                         f"{heavy['cost']:.2f}"])
        theory = [r["measures"][0]["theoreticalObservations"] for r in results]
        bottom.semilogy(loads, theory, color="black", linewidth=1, label="theory")
        top.set_title(name)
        bottom.set_xlabel("load")
    for panel, label in zip(panels[:, 0], ("coverage (%), all runs", "mean observations")):
        panel.set_ylabel(label)
        panel.legend()
    figure.tight_layout()
    figure.savefig(DOCS / "images" / "lee.png", dpi=100)
    publish(PAGE, "lee", table(["At load 0.9", "Method", "Coverage", "Without short runs", "Cost"], rows))


def schmeiser() -> None:
    theirs = {2: (0.76, 5.04, 50.8), 10: (0.24, 1.78, 3.16), 30: (0.13, 1.68, 2.73), 121: (0.06, 1.65, 2.61)}
    length = 3840
    rows = []
    for k, (variation, at_90, at_99) in theirs.items():
        model = f"ar1 --set phi=0 --set initial=100 --method batch-means:batches={k}"
        low, high = (widths(fixed(f"{model} --confidence {level}%", length)) for level in (90, 99))
        rows.append([k, variation, f"{low[1]:.2f}", at_90, f"{low[0] * length**0.5:.2f}",
                     at_99, f"{high[0] * length**0.5:.3g}"])
    publish(PAGE, "schmeiser", table(["Batches", "CV", "ours", "Mean at 90%", "ours", "Mean at 99%", "ours"], rows))


def glynn() -> None:
    rows = []
    for method in ("regenerative", "sts-sum", "sts-max"):
        row = [f"`{method}`"]
        for length in (16384, 262144):
            result = fixed(f"mm1 --set load=0.5 --measure wait --method {method}", length)
            mean, variation = widths(result)
            row += [percent(result["coverage"]), f"{mean / (1.96 * (29 / length) ** 0.5):.2f}", f"{variation:.2f}"]
        rows.append(row)
    header = ["Method", "Coverage, 16,384", "Length", "CV", "Coverage, 262,144", "Length", "CV"]
    publish(PAGE, "glynn", table(header, rows))


def marks() -> None:
    # The sums of ranks over his eight samples, for l = 2 to 5.
    theirs = {"mm1": "15, 29, 23, 13", "mm2": "28, 27, 17, 8", "me21": "16, 20, 21, 23", "e2m1": "9, 24, 24, 23"}
    rows = []
    for model, ranks in theirs.items():
        queue = f"{model} --set load=0.8 --measure response --method tukey"
        short = [fixed(f"{queue}:lags={lags}", 20, 15) for lags in (2, 3, 4, 5)]
        variances = [
            mean**2 * (1 + variation**2) / stats.t.ppf(0.975, int(1.33 * 20 / lags)) ** 2
            for lags, (mean, variation) in zip((2, 3, 4, 5), map(widths, short))
        ]
        long = [fixed(f"{queue}:lags={lags}", 32768) for lags in (32, 128, 1600)]
        rows.append([f"`{model}`", ranks, ", ".join(f"{v / variances[0]:.2f}" for v in variances),
                     ", ".join(f"{r['coverage']:.0%}" for r in short), ", ".join(f"{r['coverage']:.0%}" for r in long)])
    header = ["Queue", "His rank sums, l = 2 to 5", "Our mean variance, against l = 2", "Our coverage",
              "With n = 32,768 and l = 32, 128, 1,600"]
    publish(PAGE, "marks", table(header, rows))


def choices() -> None:
    methods = ("auto batch-means spectral regenerative replication asap lbatch abatch overlapping tukey arma "
               "sts-sum sts-max")
    rows = []
    for method in methods.split():
        options = f"--model mm1 --set load=0.7 --measure wait -n 4 --precision 10% --method {method}"
        rows.append([f"`{method}`", *(summary(cell(f"{options} --guard {guard}", RUNS)) for guard in ("on", "off"))])
    publish("methods.md", "choices", table(["Method", "Guard on", "Guard off"], rows))


if __name__ == "__main__":
    main([steiger, lee, schmeiser, glynn, marks, choices])
