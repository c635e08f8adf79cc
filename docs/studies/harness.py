"""What the studies share: running `mrip` for a cell, and putting tables into the docs.

Each cell's result is kept under target/studies, so a study that is cut short goes on where it was.
`mvn clean` forgets them.
"""

import functools
import hashlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable, Iterable

DOCS = Path(__file__).resolve().parent.parent
MRIP = os.environ.get("MRIP", str(DOCS.parent / "mrip"))
CACHE = Path(os.environ.get("MRIP_STUDY_CACHE", DOCS.parent / "target" / "studies"))

TARGET = DOCS.parent / "controller" / "target"

Result = dict[str, Any]


def classpath() -> str:
    """Returns the class path of the benchmarks, and builds them if need be."""
    if "MRIP_STUDY_CLASSPATH" in os.environ:
        return os.environ["MRIP_STUDY_CLASSPATH"]
    if not (TARGET / "test-classes" / "META-INF" / "BenchmarkList").exists():
        subprocess.run("mvn -B -q -Pbench -DskipTests package".split(), cwd=DOCS.parent, check=True)
    return f"{TARGET}/test-classes:{TARGET}/classes:{(TARGET / 'bench.classpath').read_text()}"


@functools.cache
def commands() -> "subprocess.Popen[str]":
    """Returns one JVM that runs every command, since to start one for each would take longer than many cells."""
    java = ["java", "-XX:+UseParallelGC", "-Xmn200m", "-cp", classpath(), "org.mrip.controller.bench.Commands"]
    return subprocess.Popen(java, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def cell(options: str, runs: int = 2000) -> Result:
    """Returns the JSON of one coverage study."""
    return result_of(f"coverage {options}", runs)


def judged(options: str, floor: float = 0.935) -> Result:
    """Returns a cell of 500 runs if its 95% interval is above the floor, and otherwise of 2,000."""
    first = cell(options, 500)
    if first["measures"][0]["coverageLower"] > floor:
        return first
    more = cell(options, 1500)
    pooled = {
        name: None if first[name] is None else (first[name] + 3 * more[name]) / 4
        for name in ("coverage", "cost", "meanObservations")
    }
    different = [part["measures"][0]["calledDifferent"] or 0 for part in (first, more)]
    return first | pooled | {"runs": 2000, "measures": [{"calledDifferent": (different[0] + 3 * different[1]) / 4}]}


def result_of(command: str, runs: int = 0) -> Result:
    """Returns a command's JSON. Its seed comes from its words, so nobody chose it."""
    digest = hashlib.sha256(f"{command} --runs {runs}".encode()).hexdigest()
    kept = CACHE / f"{digest[:16]}.json"
    if not kept.exists():
        line = command + (f" --runs {runs}" if runs else "") + f" --seed {int(digest[:10], 16)}"
        print("mrip", line, file=sys.stderr, flush=True)
        java = commands()
        assert java.stdin and java.stdout
        print(line, "--json --quiet", file=java.stdin, flush=True)
        answer = java.stdout.readline()
        if not answer:
            sys.exit(f"mrip {line} failed")
        CACHE.mkdir(parents=True, exist_ok=True)
        kept.write_text(answer)
    result: Result = json.loads(kept.read_text())
    return result


def main(parts: list[Callable[[], None]]) -> None:
    """Runs the parts that the command line names, or all of them."""
    for part in parts:
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()


def percent(share: float) -> str:
    return f"{100 * share:.1f}%"


def summary(result: Result) -> str:
    """Gives coverage and cost, or the mean length where theory gives no cost."""
    cost = result["cost"]
    if cost is None:
        length = f"{result['meanObservations'] / 1000:,.0f}k"
    else:
        length = f"{cost:.2f}" if cost < 10 else f"{cost:,.0f}"
    return f"{percent(result['coverage'])}, {length}"


def table(header: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    lines = [[str(text) for text in row] for row in [header, *rows]]
    lines.insert(1, ["---"] * len(lines[0]))
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def publish(page: str, name: str, text: str) -> None:
    """Replaces what stands between <!-- name --> and <!-- end --> in a page of the docs."""
    path = DOCS / page
    pattern = re.compile(f"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)
    updated, found = pattern.subn(lambda _: text + "\n", path.read_text(), count=1)
    if found != 1:
        sys.exit(f"{path} has no place for the table {name}")
    path.write_text(updated)
