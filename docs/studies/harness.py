"""What the studies share: running `mrip` for a cell, and putting tables into the docs.

Each cell's result is kept under target/studies, so a study that is cut short goes on where it was.
`mvn clean` forgets them.
"""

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

Result = dict[str, Any]


def cell(options: str, runs: int = 2000) -> Result:
    """Returns the JSON of one coverage study."""
    return result_of(f"coverage {options}", runs)


def result_of(command: str, runs: int = 0) -> Result:
    """Returns a command's JSON. Its seed comes from its words, so nobody chose it."""
    digest = hashlib.sha256(f"{command} {runs}".encode()).hexdigest()
    kept = CACHE / f"{digest[:16]}.json"
    if not kept.exists():
        line = command + (f" --runs {runs}" if runs else "") + f" --seed {int(digest[:10], 16)}"
        print("mrip", line, file=sys.stderr, flush=True)
        done = subprocess.run(
            [MRIP, *line.split(), "--json", "--quiet"], stdout=subprocess.PIPE, text=True, check=True
        )
        CACHE.mkdir(parents=True, exist_ok=True)
        kept.write_text(done.stdout)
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
