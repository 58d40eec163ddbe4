"""What a user waits for, against an earlier release: python tests/benchmarks/waits.py [--against REVISION] [PART...]

The two take turns, and a figure is the least CPU time of a command's processes in a few tries. Both have their code
compiled. Needs git and a POSIX system.
"""

import argparse
import csv
import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from campaign import COMMAND, README_EXAMPLE, timed

ROOT = Path(__file__).parents[2]
RELEASE = "288a41a"
ROWS = """
problems: [rosenbrock, powell, wood, cubic, beale, shallow, andrei/ext-himmelblau, andrei/ext-penalty, andrei/raydan1,
  andrei/diagonal2, andrei/hager, cutest/arwhead, cutest/engval1, cutest/liarwhd]
dimensions: [20, 100]
"""
RIVALS = {"prp+": "scipy-cg", "bfgs": "scipy-bfgs", "lbfgs": "scipy-lbfgsb"}
FILES = {
    "my.yaml": README_EXAMPLE,
    "many.yaml": "{algorithms: [fr, prp+, hs, dy], problems: beale, dimensions: 2, starts: {random: 7500}}",
    "ours.yaml": ROWS + "algorithms: [fr, prp+, dy]\nline_search: {name: wolfe, c2: 0.9}\nrestart: powell",
    "scipy.yaml": ROWS + f"algorithms: {[{'name': name, 'method': rival} for name, rival in RIVALS.items()]}",
    "other.yaml": ROWS + "algorithms: [fr, prp, bfgs]\nline_search: {name: armijo, shrink: 0.2, initial: 1.7}",
    "fit-other.yaml": ROWS + "algorithms: [fr, prp, bfgs]\npublished: other.csv",
    "fit-ours.yaml": ROWS + "algorithms: [fr, prp+, dy]\npublished: ours.csv",
    "fit-scipy.yaml": ROWS + "algorithms: [prp+, bfgs, lbfgs]\npublished: scipy.csv",
}


class Part(NamedTuple):
    command: str
    target: float
    """How many times as fast as 0.2.0 it is meant to be."""
    tries: int


PARTS = {
    "check": Part("check my.yaml", 2, 7),
    "list": Part("list algorithms", 2, 7),
    "table": Part("run configs/table1.yaml --out {out}", 2, 7),
    "stored": Part("run many.yaml --out {out}", 2, 2),
    "fit": Part("fit fit-ours.yaml --out {out}/empty", 2, 2),
    "fit-scipy": Part("fit fit-scipy.yaml --out {out}/empty", 2, 2),
    "fit-none": Part("fit fit-other.yaml --out {out}/empty", 2, 2),
    "audit": Part("audit --out {out}/empty", 1.7, 1),
}


def measure(command, source, out):
    shutil.rmtree(f"{out}/empty", ignore_errors=True)
    arguments = command.format(out=out).split()
    return timed([*COMMAND[:-1], *arguments], {"PYTHONPATH": str(source), "PYTHONDONTWRITEBYTECODE": ""})


def write_table(name, source):
    """Print a config's counts as a paper would."""
    runs = csv.DictReader(io.StringIO(measure(f"run {name}.yaml --format csv", source, "old").stdout.decode()))
    lines = [
        f"{run['problem']},{run['n']},{run['algorithm']},{count},{run[count] if run['solved'] == 'true' else 'F'}\n"
        for run in runs
        for count in ("noi", "nof")
    ]
    Path(f"{name}.csv").write_text("problem,n,algorithm,metric,value\n" + "".join(lines))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default=RELEASE)
    parser.add_argument("parts", nargs="*", default=list(PARTS))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", options.against])
        subprocess.run(["tar", "-x", "--one-top-level=earlier"], input=archive, check=True)
        sources = {"old": Path("earlier").resolve(), "new": ROOT}
        for name, text in FILES.items():
            Path(name).write_text(text)
        for name in "ours", "scipy", "other":
            write_table(name, sources["old"])
        print(f"{'':<10}{'CPU s':>16}{'Ratio':>7}{'Target':>8}{'MB':>12}")
        for name in options.parts:
            part = PARTS[name]
            for out, source in sources.items():  # to compile, and to fill the store
                measure(part.command + " --dimensions 100" * (name == "audit"), source, out)
            tries = [[measure(part.command, source, out) for out, source in sources.items()] for _ in range(part.tries)]
            old, new = (min(own, key=lambda run: run.cpu) for own in zip(*tries, strict=True))
            ratio = old.cpu / new.cpu
            print(
                f"{name:<10}{old.cpu:8.2f}{new.cpu:8.2f}{ratio:7.2f}{part.target:8}{old.megabytes:6.0f}{new.megabytes:6.0f}",
                "MISSED" * (ratio < part.target),
                flush=True,
            )


if __name__ == "__main__":
    sys.exit(main())
