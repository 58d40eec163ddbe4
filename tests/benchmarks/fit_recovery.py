"""How well `optbench fit` finds settings that are known: python tests/benchmarks/fit_recovery.py secret|shuffled

Each seed draws 3 methods, 10 functions, 2 sizes, and one of the usual choices for every setting. `optbench run` makes
the table, and `optbench fit` gets the table and a config without the settings. With `shuffled`, the table's runs
change places first, so that no settings are right. Only the command on the path is used, so this also tests a wheel.
"""

import argparse
import csv
import io
import itertools
import os
import random
import subprocess
import tempfile
import time
from importlib.resources import files
from pathlib import Path

import yaml

METHODS = ["fr", "prp", "prp+", "hs", "dy", "cd", "ls", "dl", "hz", "hdyz", "lbfgs", "three-term-hs"]
FUNCTIONS = [
    *(f"classic/{name}" for name in ("rosenbrock", "powell", "wood", "cubic", "edger", "beale", "shallow", "wolfe")),
    *(f"andrei/ext-{name}" for name in ("himmelblau", "penalty", "tridiagonal1", "tridiagonal2", "denschnb", "bd1")),
    *(f"andrei/{name}" for name in ("perturbed-quadratic", "raydan1", "diagonal2", "hager", "qf2", "gq1")),
    *(f"cutest/{name}" for name in ("arwhead", "engval1", "liarwhd", "nondia", "tridia", "edensch")),
]
SIZES = [[4, 100], [12, 100], [20, 200], [100, 500], [100, 1000]]
COUNTS = ("noi", "nof")


def usual_choices():
    """Read the default space from its file, without the code that fit reads it with."""
    stages = yaml.load(files("optbench.fitting").joinpath("usual.yaml").read_text(), yaml.BaseLoader)
    choices = {}
    for setting, items in (*stages["first"].items(), *stages["later"].items()):
        for item in items:
            points = [item]
            if isinstance(item, dict):
                lists = [value if isinstance(value, list) else [value] for value in item.values()]
                points = [dict(zip(item, values, strict=True)) for values in itertools.product(*lists)]
            choices.setdefault(setting, []).extend(points)
    del choices["method"]  # the tables are made by our own methods, under one stopping rule
    choices["stop"] = [own for own in choices["stop"] if own == "own" or not isinstance(own.get("when"), dict)]
    return choices


def configs(seed):
    """Return the config that fit gets, the secret settings, and the config that makes the table."""
    draw = random.Random(seed)
    public = {
        "algorithms": draw.sample(METHODS, 3),
        "problems": draw.sample(FUNCTIONS, 10),
        "dimensions": draw.choice(SIZES),
    }
    secret = {setting: choice for setting, own in usual_choices().items() if (choice := draw.choice(own)) != "own"}
    shared = dict(secret)
    trial, memory = shared.pop("first_trial", {}), shared.pop("memory", None)
    if isinstance(trial, str):
        trial = {"step": trial, "first_step": trial} if trial.isdecimal() else {"step": trial}
    entries = [{"name": name, "method": name, **trial} for name in public["algorithms"]]
    for entry in entries:
        if entry["name"] == "lbfgs" and memory:
            entry["memory"] = memory
    return public, secret, public | shared | {"algorithms": entries}


def optbench(folder, *arguments):
    done = subprocess.run(["optbench", *arguments, "--format", "csv"], cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stderr)
    return list(csv.DictReader(io.StringIO(done.stdout)))


def cells(runs):
    return [[run[count] if run["solved"] == "true" else "F" for count in COUNTS] for run in runs]


def trial(seed, shuffled, folder, flags):
    public, secret, whole = configs(seed)
    (folder / "secret.yaml").write_text(yaml.safe_dump(whole))
    (folder / "paper.yaml").write_text(yaml.safe_dump(public | {"published": "table.csv"}))
    runs = optbench(folder, "run", "secret.yaml", "--out", "secret", *flags)
    printed = cells(runs)
    if shuffled:
        random.Random(seed).shuffle(printed)
    lines = [
        f"{run['problem']},{run['n']},{run['algorithm']},{count},{value}\n"
        for run, values in zip(runs, printed, strict=True)
        for count, value in zip(COUNTS, values, strict=True)
    ]
    (folder / "table.csv").write_text("problem,n,algorithm,metric,value\n" + "".join(lines))

    began, before = time.monotonic(), os.times()
    found = optbench(folder, "fit", "paper.yaml", "--write", "best.yaml", *flags)
    wall, cpu = time.monotonic() - began, sum(os.times()[2:4]) - sum(before[2:4])
    measured = cells(optbench(folder, "run", "best.yaml", *flags))
    same = [a == b for a, b in zip(itertools.chain(*printed), itertools.chain(*measured), strict=True)]
    share, fits = sum(same) / len(same), found[0]["fits"] == "true"
    print(f"{seed:4}  {share:6.1%}  {fits!s:5}  {wall:6.1f}  {cpu:5.1f}  {public['algorithms']} {secret}", flush=True)
    return share, fits, wall, cpu


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["secret", "shuffled"])
    parser.add_argument("--seeds", type=int, nargs="+", default=range(1, 21))
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--keep", type=Path, help="a new folder in which to keep the tables and configs")
    options = parser.parse_args()
    print("Seed   Cells  Fit    Wall s  CPU s  Methods and secret settings")
    results = []
    with tempfile.TemporaryDirectory() as scratch:
        for seed in options.seeds:
            folder = (options.keep or Path(scratch)) / f"{options.kind}-{seed}"
            folder.mkdir(parents=True)
            results.append(trial(seed, options.kind == "shuffled", folder, ["--jobs", options.jobs]))
    shares, fits, walls, cpus = zip(*results, strict=True)
    print(f"Of {len(results)} tables, {sum(share >= 0.95 for share in shares)} have at least 95% of their cells back.")
    print(f"A fit is claimed for {sum(fits)}.")
    for name, times in ("Wall-clock", walls), ("CPU", cpus):
        print(f"{name} seconds: mean {sum(times) / len(times):.1f}, most {max(times):.1f}")


if __name__ == "__main__":
    main()
