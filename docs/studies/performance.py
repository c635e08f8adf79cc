"""Reruns the benchmarks, and regenerates docs/performance.md. Run it on a quiet machine.

Run: python3 docs/studies/performance.py [PART...]
"""

import json
import random
import socket
import statistics
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

from harness import DOCS, MRIP, TARGET, cell, classpath, main, publish, table

PAGE = "performance.md"
ROOT = DOCS.parent
WORK = tempfile.TemporaryDirectory()
HERE = Path(WORK.name)
BENCH = "org.mrip.controller.bench."


def sh(command: str) -> str:
    """Runs a shell line in the scratch folder. An unmet target is no failure here."""
    done = subprocess.run(command, shell=True, cwd=HERE, capture_output=True, text=True)
    if done.returncode not in (0, 3):
        raise SystemExit(f"{command}\n{done.stdout}{done.stderr}")
    return done.stdout


def java() -> str:
    return f"java -cp '{classpath()}'"


def figures(command: str) -> list[float]:
    """Returns the numbers on the last line that a command prints."""
    return [float(word) for word in sh(command).splitlines()[-1].split()]


def scale(arguments: str, options: str = "") -> list[float]:
    return figures(f"{java()} {options} {BENCH}Scale {arguments}")


def connections(kind: str) -> list[float]:
    rounds = [figures(f"{java()} -Xmx512m {BENCH}Connections {kind}") for _ in range(3)]
    return [statistics.median(column) for column in zip(*rounds)]


def seconds(*commands: str, rounds: int = 5) -> list[float]:
    """Times commands in turn, and returns the median of each."""
    def once(command: str) -> float:
        start = time.perf_counter()
        sh(command)
        return time.perf_counter() - start
    return [statistics.median(times) for times in zip(*([once(c) for c in commands] for _ in range(rounds)))]


def paired(program: str) -> list[float]:
    """Runs a program that logs two timings a line, and returns their medians after the first three lines."""
    sh(f"rm -rf run; '{MRIP}' run -n 1 --min-observations 1e15 --out run -- {program}")
    rows = [line.split() for line in (HERE / "run" / "engine-0.log").read_text().splitlines() if line[0].isdigit()]
    return [statistics.median(float(row[i]) for row in rows[3:]) for i in (0, 1)]


def show(name: str, rows: list[list[str]]) -> None:
    publish(PAGE, name, table(["What", "Target", "Measured"], rows))


def clients() -> None:
    sh(f"{java()} org.openjdk.jmh.Main ObserveBenchmark -prof gc -rf json -rff jmh.json")
    jmh = {entry["benchmark"].split(".")[-1]: entry for entry in json.loads((HERE / "jmh.json").read_text())}
    observe, tally, bare = (jmh[name]["primaryMetric"]["score"] for name in ("observe", "tally", "sum"))
    allocated = jmh["observe"]["secondaryMetrics"]["gc.alloc.rate.norm"]["score"]
    queues = {
        what: paired(f"{java()} -Dinversion={inversion} {BENCH}QueueThroughput")
        for what, inversion in (("M/M/1 under a controller over TCP, against the loop alone, drawing −ln(1 − U)", "true"),
                                ("The same, drawing by the ziggurat method", "false"))
    }
    c = ROOT / "engine-client" / "c"
    sh(f"cc -O2 -Wall -Wextra -Werror -I'{c}/include' '{ROOT}'/controller/src/bench/c/observe.c '{c}'/src/[cems]*.c")
    c_bare, c_observe = paired("./a.out")
    show("clients", [
        ["`observe` in JMH, checkpoints included", "0 bytes", f"{allocated:.4f} bytes a call"],
        ["The same, against SSJ's `Tally.add`", "3 times as fast",
         f"{tally / observe:.1f} times: {observe:.2f} ns against {tally:.2f}; a bare sum takes {bare:.2f}"],
        *([what, "85% of its throughput", f"{alone / controlled:.0%}: {controlled:.1f} ns a customer against {alone:.1f}"]
          for what, (alone, controlled) in queues.items()),
        ["`mrip_observe` in C, in a loop that does nothing else", "adds under 5 ns",
         f"{c_observe:.1f} ns; a bare sum takes {c_bare:.1f}"],
    ])


def inputs() -> None:
    generator = random.Random(1)
    (HERE / "values").write_text("".join(f"{generator.expovariate(1 / 9):.6f}\n" for _ in range(10_000_000)))
    ours, awk = seconds(f"'{MRIP}' analyze values", "awk '{ sum += $1 } END { print sum }' values")
    sh("sed 's/^/wait /' values > named")
    printed = json.loads(sh(f"'{MRIP}' run --stdout -n 1 --min-observations 1e15 --json -- cat named named named"))
    peak = "python3 -c 'import os, sys; print(os.wait4(os.spawnv(1, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)'"
    small, large = (int(sh(f"cat {'values ' * n}| {peak} '{MRIP}' analyze").split()[-1]) // 1024 for n in (1, 10))
    show("inputs", [
        ["`mrip analyze` on 10 million lines, against `awk` summing them", "faster", f"{ours:.2f} s against {awk:.2f}"],
        ["Its peak memory for 10 and 100 million lines", "the same", f"{small} MB and {large} MB"],
        ["`--stdout` lines of `NAME VALUE`, one engine", "5 million a second",
         f"{30 / printed['seconds']:.1f} million a second"],
    ])


def runs() -> None:
    start, = seconds(f"'{MRIP}' run --model mm1", rounds=9)
    long = f"'{MRIP}' run --model mm1 --min-observations"
    one, two, apart = seconds(f"{long} 4e9 -n 1", f"{long} 4e9 -n 2", f"{long} 2e9 -n 1 & {long} 2e9 -n 1; wait", rounds=5)
    lockstep, free = (scale(f"waste {pace} 0.0008") for pace in ("lockstep", "free"))
    shared, threads = connections("shared"), connections("threads")
    show("runs", [
        ["`mrip run --model mm1`, from start to answer", "under 1 s", f"{start:.2f} s"],
        ["2 engines against 1", "1.8 times as fast", f"{one / two:.2f} times: {two:.1f} s against {one:.1f}"],
        ["Two separate runs of half the length, side by side, against the same", "",
         f"{one / apart:.2f} times: {apart:.1f} s"],
        ["Observations made beyond those that the decision used", "under 3%",
         f"{lockstep[0]:.1%} in lockstep ({lockstep[1]:.0f} s), {free[0]:.1%} in free pace ({free[1]:.0f} s)"],
        ["1,000 engines with 10 measures, on loopback, taking turns on one thread: heap, and time to the last stop",
         "512 MB, 100 ms", f"{shared[1]:.0f} MB, {shared[0]:.0f} ms"],
        ["The same as 1,000 whole Java clients, with 2,000 threads", "512 MB, 100 ms",
         f"{threads[1]:.0f} MB, {threads[0]:.0f} ms"],
    ])


def page() -> None:
    benchmark = "org.mrip.controller.report.page.PageSpeed"
    first, draw, gap, report, size = figures(f"cd '{TARGET.parent}' && {java()} {benchmark} '{HERE}'")
    rates = watched()
    publish(PAGE, "page", table(["What", "Measured"], [
        ["1,000 engines and 100 measures: from the address to the first plots", f"{first / 1000:.1f} s"],
        ["To draw each new view, with the table of engines open", f"{draw:.0f} ms, every {gap / 1000:.1f} s"],
        ["To open the saved report", f"{report / 1000:.1f} s for {size:.1f} MB"],
        ["One M/M/1 engine's observations a second: with no browser, and with one that asks and never reads",
         f"{rates[0] / 1e6:.0f} million, {rates[1] / 1e6:.0f} million"],
    ]))


def watched() -> list[float]:
    """Returns a run's rate with no browser, and with one that opens two connections a second and reads none."""
    def once(stalled: bool) -> float:
        line = "run --model mm1 -n 1 --precision 1e-6 --max-time 4s --web --json --quiet".split()
        with subprocess.Popen([MRIP, *line], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
            assert run.stdout and run.stderr
            address = urlsplit(run.stderr.readline().split()[-1])
            with ExitStack() as held:
                for _ in range(7 if stalled else 0):
                    connection = held.enter_context(socket.create_connection((address.hostname, address.port or 0)))
                    connection.sendall(f"GET /view?{address.query}&open=Measure:+wait HTTP/1.1\r\n\r\n".encode())
                    time.sleep(0.5)
                result = json.loads(run.stdout.readline())
        return float(result["measures"][0]["observations"] / result["seconds"])
    return [statistics.median(rates) for rates in zip(*([once(False), once(True)] for _ in range(3)))]


def growth() -> None:
    rows = []
    for what, small, large in (
        ("1,000 engines to 10,000", "1000 1 4000", "10000 1 4000"),
        ("100 measures to 1,000", "2 100 20000", "2 1000 20000"),
        ("20 million observations to 200 million, 10 measures", "8 10 250000", "8 10 2500000"),
    ):
        before, after = (scale(f"growth {job}", "-XX:+UseSerialGC -Xmn48m") for job in (small, large))
        rows.append([what, f"{before[0]:.2f} s to {after[0]:.2f}", f"{before[1]:.1f} MB to {after[1]:.1f}"])
    publish(PAGE, "growth", table(["Ten times the job", "Time", "Memory held"], rows))


def engines() -> None:
    counts = (1, 4, 16, 64, 256)
    rows = []
    for precision in (5, 1):
        options = f"--model mm1 --set load=0.8 --measure wait --precision {precision}%"
        each = [cell(f"{options} -n {n}", 20)["meanObservations"] / n for n in counts]
        rows.append([f"±{precision}%", *(f"{each[0] / length:.1f}" for length in each)])
    publish(PAGE, "engines", table(["Engines", *(f"{n:,}" for n in counts)], rows))


if __name__ == "__main__":
    main([clients, inputs, runs, page, growth, engines])
