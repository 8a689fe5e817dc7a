#!/usr/bin/env python3
"""Measures hrc against GHC on the programs in bench/programs, which both compilers accept.

Each program is built by both, its output is verified, and the executables are run in turn. A time
is the median of user plus system time. GHC's is the better of its default and `+RTS -A32m`, and its
memory is that of the default. Then come two figures for the compiler alone: how compile time grows
with the length of a program, and how soon `hrc run` answers against `runghc`.
"""
import argparse
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean, median
from typing import NamedTuple, Sequence

import chart
import scaling

ROOT = Path(__file__).resolve().parent.parent
EXTENSIONS = ["-XRankNTypes", "-XGADTs", "-XKindSignatures", "-XScopedTypeVariables",
              "-XBangPatterns", "-XTypeApplications"]
COMPILATIONS = 3
SMALL_PROGRAM = "main :: IO ()\nmain = print (sum [n * n | n <- [1 .. 100 :: Int], odd n])\n"

Command = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    elapsed: float


class Figures(NamedTuple):
    run: float
    memory: float
    compile: float


def measure(command: Command, expected: str | None = None) -> Cost:
    """GNU time reads the peak memory, since a child of Python would start from Python's own."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        child = subprocess.Popen(["/usr/bin/time", "-f%M", "-o", report.name, *command],
                                 stdout=subprocess.PIPE, text=True)
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        elapsed = time.perf_counter() - start
        if status != 0 or expected not in (None, output):
            problem = "failed" if status != 0 else "printed the wrong output"
            sys.exit(f"bench: `{' '.join(map(str, command))}` {problem}")
        return Cost(usage.ru_utime + usage.ru_stime, int(report.read()) / 1024, elapsed)


def in_turn(commands: Sequence[Command], runs: int, expected: str | None = None) -> list[Cost]:
    """The median cost of each command. Taking turns spreads any disturbance over all of them."""
    rounds = [[measure(command, expected) for command in commands] for _ in range(runs)]
    return [Cost._make(median(column) for column in zip(*costs)) for costs in zip(*rounds)]


def compare(source: Path, options: argparse.Namespace) -> tuple[Figures, Figures]:
    """The figures of hrc and of GHC."""
    text = source.read_text()
    arguments = text.splitlines()[0].removeprefix("-- args:").split()
    folder = options.folder / f"{source.stem}-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
    folder.mkdir(parents=True, exist_ok=True)
    ours, theirs, saved = folder / "hrc", folder / "ghc", folder / "ghc.json"
    builds: list[Command] = [[options.hrc, "-O2", "-w", source, "-o", ours]]
    runs: list[Command] = [[ours, *arguments]]

    reuse = options.quick and saved.exists()
    if not reuse:
        builds.append(["ghc", "-v0", "-x", "hs", "-O2", "-rtsopts", "-fforce-recomp", *EXTENSIONS,
                       "-outputdir", folder, source, "-o", theirs])
        runs += [[theirs, *arguments], [theirs, *arguments, "+RTS", "-A32m"]]
    built = in_turn(builds, 1 if options.quick else COMPILATIONS)
    ran = in_turn(runs, options.runs, source.with_suffix(".out").read_text())
    if not reuse:
        best = min(ran[1].seconds, ran[2].seconds)
        saved.write_text(json.dumps([best, ran[1].megabytes, built[1].seconds]))
    return (Figures(ran[0].seconds, ran[0].megabytes, built[0].seconds),
            Figures(*json.loads(saved.read_text())))


class Report:
    """Markdown that is printed as it is made."""

    def __init__(self) -> None:
        self.lines: list[str] = []

    def add(self, line: str = "") -> None:
        self.lines.append(line)
        print(line, flush=True)

    def row(self, *cells: str) -> None:
        self.add(f"| {cells[0]:<20} | " + " | ".join(f"{cell:>7}" for cell in cells[1:]) + " |")

    def header(self, *cells: str) -> None:
        self.add()
        self.row(*cells)
        self.row("---", *["---:"] * (len(cells) - 1))


def programs(report: Report, options: argparse.Namespace) -> dict[str, float]:
    """Reports on each program, and returns the ratios of their run times."""
    sources = sorted((ROOT / "bench/programs").glob("*.h[rs]"))
    sources = [source for source in sources if source.stem in (options.names or [source.stem])]
    if not sources:
        sys.exit("bench: there is no such program in bench/programs")
    report.header("Program", "Run (s)", "GHC", "Ratio", "Memory (MB)", "GHC", "Ratio",
                  "Compile (s)", "GHC", "Ratio")
    ratios = {}
    for source in sources:
        ours, theirs = compare(source, options)
        ratios[source.stem] = Figures(*(a / b for a, b in zip(ours, theirs)))
        report.row(source.stem, *(cell for a, b, digits in zip(ours, theirs, (3, 1, 2)) for cell in
                                  (f"{a:.{digits}f}", f"{b:.{digits}f}", f"{a / b:.2f}")))
    columns = list(zip(*ratios.values()))
    for name, values in (("**geometric mean**", [geometric_mean(column) for column in columns]),
                         ("**worst**", [max(column) for column in columns])):
        report.row(name, *(cell for value in values for cell in ("", "", f"**{value:.2f}**")))
    return {name: figures.run for name, figures in ratios.items()}


def growth(report: Report, options: argparse.Namespace) -> None:
    report.header("Generated lines", "Compile (s)", "Per 1,000 lines (s)", "Memory (MB)")
    for lines in 2000, 5000, 20000:
        source = options.folder / "generated.hr"
        source.write_text(scaling.program(lines))
        cost = measure([options.hrc, "-O2", source, "-o", source.with_suffix("")])
        report.row(f"{lines:,}", f"{cost.seconds:.2f}", f"{1000 * cost.seconds / lines:.2f}",
                   f"{cost.megabytes:.0f}")


def startup(report: Report, options: argparse.Namespace) -> None:
    source = options.folder / "Small.hs"
    source.write_text(SMALL_PROGRAM)
    source.with_suffix(".hr").write_text(SMALL_PROGRAM)
    ours, theirs = in_turn([[options.hrc, "run", source.with_suffix(".hr")], ["runghc", source]],
                           11, "166650\n")
    report.header("Time to the answer", "hrc run (s)", "runghc (s)", "Ratio")
    report.row("a two-line program", f"{ours.elapsed:.3f}", f"{theirs.elapsed:.3f}",
               f"{ours.elapsed / theirs.elapsed:.2f}")


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    ghc = subprocess.check_output(["ghc", "--numeric-version"], text=True).strip()
    return f"{model[1] if model else os.uname().machine}, {os.cpu_count()} cores, GHC {ghc}"


def rewrite_page(report: Report, ratios: dict[str, float]) -> None:
    page = ROOT / "docs/performance.md"
    start, end = "<!-- figures: written by bench/run.py --write -->\n", "<!-- end of figures -->\n"
    before, rest = page.read_text().split(start)
    page.write_text(before + start + "\n".join(report.lines) + "\n" + end + rest.split(end)[1])
    page.with_suffix(".svg").write_text(chart.draw("Run time, hrc / GHC -O2", ratios))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="PROGRAM", help="measure only these programs")
    parser.add_argument("--hrc", type=Path, default=ROOT / "build/bin/hrc")
    parser.add_argument("--folder", type=Path, default=ROOT / "build/bench",
                        help="where the executables go")
    parser.add_argument("--runs", type=int, default=5, help="runs of each executable")
    parser.add_argument("--only", choices=["programs", "growth", "startup"])
    parser.add_argument("--quick", action="store_true",
                        help="compile once, and take GHC's figures from the last run")
    parser.add_argument("--write", action="store_true",
                        help="put the figures and their chart in docs/performance.md")
    options = parser.parse_args()
    if options.write and (options.names or options.only or options.quick):
        parser.error("--write needs a full run")
    options.folder.mkdir(parents=True, exist_ok=True)
    only = options.only or ("programs" if options.names else None)

    report = Report()
    report.add(f"Measured on {machine()}.")
    ratios = programs(report, options) if only in (None, "programs") else {}
    if only in (None, "growth"):
        growth(report, options)
    if only in (None, "startup"):
        startup(report, options)
    if options.write:
        rewrite_page(report, ratios)


if __name__ == "__main__":
    main()
