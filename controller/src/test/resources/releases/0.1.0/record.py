#!/usr/bin/env python3
"""Records what a release of mrip prints, writes and ships. README.md in this folder describes each part."""

import argparse
import json
import os
import random
import re
import shutil
import signal
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
VERSION = HERE.name
# The tests run in the controller module's folder, so the commands are recorded there too.
MODULE = HERE.parents[4]
# A journal stores its working folder, so the runs are made in one whose name says nothing of the machine.
NEUTRAL = Path("/tmp/mrip-fixtures")
TIMEOUT_SECONDS = 120

# Each kind of run has a command, the precision of its finished folder, and that of its unfinished folders.
# The models have one measure and little correlation, which keeps the journals small.
KINDS = {
    "mean": ("run --model ar1 --set phi=0.5 --set mean=2 -n 2", 0.03, 0.005),
    "quantile": ("run --model lognormal --set sigma=0.1 --measure value:p90 -n 1", 0.02, 0.003),
    "regenerative": ("run --model mm1 --set load=0.3 --measure wait --method regenerative -n 1", 0.2, 0.02),
    "terminating": ("run --terminating --model busy -n 2", 0.1, 0.03),
    "comparison": ("compare --model lognormal --set sigma=0.5,0.8 -n 1", 0.2, 0.02),
    "sweep": ("sweep --model lognormal --set sigma=0.05,1,0.1 -n 1", 0.05, 0.01),
    "served": ("serve --model lognormal --listen 127.0.0.1", 0.05, 0.005),
}
# Each unfinished folder has a kind, the way in which it is ended, and the journal whose growth is watched.
UNFINISHED = [
    ("mean", "sigint", "journal"),
    ("mean", "sigkill", "journal"),
    ("quantile", "sigint", "journal"),
    ("regenerative", "stop", "journal"),
    ("terminating", "sigint", "journal"),
    ("terminating", "sigkill", "journal"),
    ("comparison", "stop", "journal"),
    ("sweep", "sigint", "point-2/journal"),
    ("served", "stop", "journal"),
    ("served", "sigkill", "journal"),
]
# A run is ended once that journal has this many bytes.
UNFINISHED_BYTES = {"terminating": 15_000, "served": 30_000}
DEFAULT_UNFINISHED_BYTES = 70_000


def call(launcher, words, folder):
    return subprocess.run(
        [launcher, *words], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
        timeout=TIMEOUT_SECONDS)


def write_zip(name, entries):
    """Writes an archive whose bytes depend only on its entries."""
    with zipfile.ZipFile(HERE / name, "w") as archive:
        for path, data in sorted(entries.items()):
            archive.writestr(zipfile.ZipInfo(path), data, zipfile.ZIP_DEFLATED, 9)


def write_lines(name, objects):
    text = "".join(json.dumps(each, ensure_ascii=False, separators=(",", ":")) + "\n" for each in objects)
    (HERE / name).write_text(text, encoding="utf-8")


def write_inputs():
    """Writes the files that the analyze commands read."""
    generator = random.Random(1)
    for name in ("first.csv", "second.csv"):
        value, rows = 0.0, ["step,delay"]
        for step in range(1, 1501):
            value = 0.5 * value + generator.random()
            rows.append(f"{step},{value:.2f}")
        (HERE / "inputs" / name).write_text("\n".join(rows) + "\n")
    clock, length, rows = 0.0, 0, ["time length"]
    for _ in range(1500):
        rows.append(f"{clock:.1f} {length}")
        clock += 0.1 + generator.random()
        length += 1 if length == 0 or generator.random() < 0.3 else -1
    (HERE / "inputs" / "levels.txt").write_text("\n".join(rows) + "\n")


def outcome_of(launcher, command):
    """Returns a command's exit status and output, without what depends on timing."""
    words = command.replace("{inputs}", (HERE / "inputs").relative_to(MODULE).as_posix()).split(" ")
    done = call(launcher, words, MODULE)
    outcome = {"command": command, "status": done.returncode}
    if done.returncode == 2:
        return outcome
    if "--json" in words:
        outcome["json"] = json.loads(done.stdout, object_hook=lambda fields: {
            name: value for name, value in fields.items() if name != "seconds"})
        if "--terminating" in words:
            # The seed fixes the replications, but timing decides which engine does each.
            for engine in outcome["json"]["engines"]:
                del engine["observations"]
    elif "--csv" in words:
        outcome["csv"] = done.stdout
    else:
        outcome["table"] = re.sub(r", [0-9.]+ s\b", ", {seconds} s", done.stdout)
    return outcome


def record_results(launcher, name):
    """Runs the commands that a file lists, and writes their outcomes back to it."""
    outcomes = []
    for line in (HERE / name).read_text(encoding="utf-8").splitlines():
        command = json.loads(line)["command"]
        outcome = outcome_of(launcher, command)
        if outcome != outcome_of(launcher, command):
            raise SystemExit(f"two runs of this command differ, so it cannot be recorded: mrip {command}")
        outcomes.append(outcome)
    write_lines(name, outcomes)


def start(launcher, words, slow):
    # Without its compiler the JVM is slow enough for a run to be ended while its journal is still small.
    return subprocess.Popen(
        [launcher, *words], cwd=NEUTRAL, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
        env={**os.environ, "MRIP_JAVA_OPTS": "-Xint" if slow else ""},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


def await_size(journal, size, process):
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not journal.exists() or journal.stat().st_size < size:
        if process.poll() is not None or time.monotonic() > deadline:
            raise SystemExit(f"{journal} never reached {size} bytes")
        time.sleep(0.002)


def make_folder(launcher, kind, ending, journal):
    """Makes one run folder, and returns its line of folders.jsonl."""
    name = f"{kind}-{ending}"
    command, loose, tight = KINDS[kind]
    precision = loose if ending == "finished" else tight
    words = [*command.split(), "--precision", str(precision), "--seed", "1", "-q", "--out", name]
    run = start(launcher, words, slow=ending != "finished" and kind != "served")
    simulating = run
    try:
        if kind == "served":
            join = run.stdout.readline().split()[-1]
            simulating = start(launcher, ["engine", join, "-n", "1", "--name", "host-a"], slow=True)
        if ending != "finished":
            await_size(NEUTRAL / name / journal, UNFINISHED_BYTES.get(kind, DEFAULT_UNFINISHED_BYTES), run)
        if ending == "stop":
            stop(launcher, name, simulating)
        elif ending != "finished":
            run.send_signal(signal.SIGINT if ending == "sigint" else signal.SIGKILL)
        status = run.wait(TIMEOUT_SECONDS)
    finally:
        for process in (run, simulating):
            process.kill()
            process.wait()
    if status != {"finished": 0, "sigkill": -signal.SIGKILL}.get(ending, 130):
        raise SystemExit(f"the run in {name} ended with status {status}")
    engines = int(words[words.index("-n") + 1]) if "-n" in words else 1
    return {"name": name, "precision": precision, "engines": engines, "shown": shown_in_report(launcher, name)}


def stop(launcher, name, simulating):
    """Runs mrip stop. The simulation is paused for most of the time that the command takes to start."""
    simulating.send_signal(signal.SIGSTOP)
    stopping = start(launcher, ["stop", name], slow=False)
    time.sleep(2)
    simulating.send_signal(signal.SIGCONT)
    stopping.wait(TIMEOUT_SECONDS)


def shown_in_report(launcher, name):
    """Returns each estimate and its count of observations, as the release's report shows them."""
    call(launcher, ["report", name], NEUTRAL).check_returncode()
    page = (NEUTRAL / name / "report.html").read_text(encoding="utf-8")
    view = json.loads(re.search(r'id="view"[^>]*>(.*?)</script>', page, re.S).group(1))
    head, *rows = next(section for section in view["sections"] if section["title"] == "Answer")["table"]["rows"]
    count = head.index("observations" if "observations" in head else "replications")
    return [{"estimate": row[head.index("estimate")], "observations": row[count]} for row in rows]


def record_folders(launcher):
    NEUTRAL.mkdir()
    try:
        plans = [(kind, "finished", None) for kind in KINDS] + UNFINISHED
        folders = [make_folder(launcher, *plan) for plan in plans]
        write_zip("folders.zip", {
            path.relative_to(NEUTRAL).as_posix(): path.read_bytes() for path in NEUTRAL.rglob("*")
            if path.is_file() and path.name not in ("report.html", "lock", "access")})
        write_lines("folders.jsonl", folders)
    finally:
        shutil.rmtree(NEUTRAL)


def classes_in(jar):
    with zipfile.ZipFile(jar) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.endswith(".class")}


def record_code(launcher):
    """Keeps the API, the clients and the examples of the unpacked release that holds the launcher."""
    home = Path(launcher).parents[1]
    engine = home / "lib" / f"mrip-engine-client-{VERSION}.jar"
    write_zip("java-client.jar", classes_in(engine) | classes_in(home / "lib" / f"mrip-proto-{VERSION}.jar"))

    classpath = f"{engine}:{home / 'mrip.jar'}"

    def is_api(name):
        if not re.fullmatch(r"org/mrip/(engine|api|result)/(?!Internals\b)[\w$]+\.class", name):
            return False
        listing = subprocess.check_output(["javap", "-cp", classpath, name.removesuffix(".class")], text=True)
        return re.search(r"^public ", listing, re.M)

    classes = classes_in(engine) | classes_in(home / "mrip.jar")
    write_zip("api.jar", {name: data for name, data in classes.items() if is_api(name)})

    folders = ["engine-client/c", "engine-client/python"]
    folders += [f"models/examples/{example}" for example in ("java", "c", "akaroa", "simpy")]
    entries = {
        path.relative_to(home).as_posix(): path.read_bytes()
        for folder in folders for path in (home / folder).rglob("*") if path.is_file()}
    with tempfile.TemporaryDirectory() as compiled:
        source = home / "models/examples/java/MyQueue.java"
        subprocess.check_call(["javac", "--release", "17", "-cp", engine, "-d", compiled, source])
        entries["classes/MyQueue.class"] = Path(compiled, "MyQueue.class").read_bytes()
    write_zip("programs.zip", entries)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher", type=lambda text: str(Path(text).resolve()), help="the path of an mrip launcher")
    parser.add_argument("parts", nargs="+", choices=["inputs", "published", "defaults", "folders", "code"])
    arguments = parser.parse_args()
    launcher = arguments.launcher
    if set(arguments.parts) != {"defaults"} and f"mrip {VERSION}," not in call(launcher, ["--version"], MODULE).stdout:
        parser.error(f"only defaults may be recorded from a version other than {VERSION}")
    if "inputs" in arguments.parts:
        write_inputs()
    for part in ("published", "defaults"):
        if part in arguments.parts:
            record_results(launcher, f"{part}.jsonl")
    if "folders" in arguments.parts:
        record_folders(launcher)
    if "code" in arguments.parts:
        record_code(launcher)


if __name__ == "__main__":
    main()
