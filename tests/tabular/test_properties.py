"""Known runs, written in many ways, read back as those runs or bring a question. They never give other runs."""

import csv
import io
import json
import random
from math import inf
from pathlib import Path

import openpyxl
import pytest
import yaml

from optbench.study.imported import read_study
from optbench.tabular.hints import Unsettled

PROBLEMS = ["Wood", "Extended Beale", "Diagonal 4", "ARWHEAD", "Moré", "cutest/tridia", "Sum of squares", "Raydan 1"]
SOLVERS = ["FR", "PRP+", "L-BFGS", "New", "hz", "Old CG", "m5"]
HEADINGS = {
    "problem": ["Problem", "function", "NAME", "Test function"],
    "n": ["n", "Dim", "nvar"],
    "algorithm": ["Solver", "method", "Algorithm"],
    "noi": ["NOI", "iter", "Iterations", "NI"],
    "nof": ["NOF", "nfev", "f_calls", "NF", "Func evals"],
    "seconds": ["time", "Time (s)", "elapsed_time"],
}


def known_runs(rng):
    """The costs of each solver on each case, or None for a failure."""
    cases = [(name, n) for name in rng.sample(PROBLEMS, rng.randint(3, 6)) for n in rng.choice([[100], [12, 1000]])]
    runs = {}
    for solver in rng.sample(SOLVERS, rng.randint(2, 3)):
        for name, n in cases:
            noi = rng.randint(3, 900)
            costs = {"noi": noi, "nof": 2 * noi + rng.randint(1, 99), "seconds": rng.randint(1, 9999) / 100 + 0.0001}
            runs[name, n, solver] = None if rng.random() < 0.15 else costs
    return runs


def laid_out(rng, runs, decimal):
    """Tables as (caption, rows), in one of the layouts that people use."""
    word = {role: rng.choice(own) for role, own in HEADINGS.items()}
    costs, mark = (
        rng.choice([["nof"], ["noi", "nof"], ["noi", "nof", "seconds"]]),
        rng.choice(["F", "NaN", "-", "fail"]),
    )
    cases, solvers = list(dict.fromkeys(key[:2] for key in runs)), list(dict.fromkeys(key[2] for key in runs))

    def cell(case, solver, cost):
        own = runs[*case, solver]
        return mark if not own else f"{own[cost]:.4f}".replace(".", decimal) if cost == "seconds" else str(own[cost])

    def cells(case, among=solvers):
        return [cell(case, solver, cost) for solver in among for cost in costs]

    once = rng.random() < 0.4
    stubs = [["" if once and k and cases[k - 1][0] == name else name, str(n)] for k, (name, n) in enumerate(cases)]
    corner, named, rows = (
        [word["problem"], word["n"]],
        [word[cost] for cost in costs],
        list(zip(stubs, cases, strict=True)),
    )
    above = [text for solver in solvers for text in [solver] + [""] * (len(costs) - 1)]
    body = [stub + cells(case) for stub, case in rows]
    joint = rng.choice(["{} {}", "{}_{}", "{1} ({0})"])
    sizes, second = list(dict.fromkeys(n for _, n in cases)), named * len(solvers)

    def table(*header, body=body, caption=""):
        return caption, [*header, *body]

    def of_size(n):
        return [[case[0], *cells(case)] for case in cases if case[1] == n]

    def of_cost(cost):
        return [stub + [cell(case, solver, cost) for solver in solvers] for stub, case in rows]

    long = [[c[0], str(c[1]), s, *cells(c, [s])] for c in cases for s in solvers]
    packed = [stub + ["/".join(cells(case, [s])) for s in solvers] for stub, case in rows]
    by_cost = [[c[0], str(c[1]), word[own], *(cell(c, s, own) for s in solvers)] for c in cases for own in costs]
    layouts = {
        "long": [table([*corner, word["algorithm"], *named], body=long)],
        "two rows of headings": [table(corner + above, ["", "", *second])],
        "solvers on top": [table(["", "", *above], corner + second)],
        "joined": [table(corner + [joint.format(solver, name) for solver in solvers for name in named])],
        "packed": [table(corner + solvers, ["", ""] + ["/".join(costs)] * len(solvers), body=packed)],
        "a row for each cost": [table([*corner, "Quantity", *solvers], body=by_cost)],
        "a table for each solver": [
            table(corner + named, body=[stub + cells(case, [s]) for stub, case in rows], caption=s) for s in solvers
        ],
        "a table for each cost": [table(corner + solvers, body=of_cost(cost), caption=word[cost]) for cost in costs],
        "a table for each size": [
            table(corner[:1] + above, ["", *second], body=of_size(n), caption=f"n = {n}") for n in sizes
        ],
    }
    name = rng.choice(list(layouts))
    return name, layouts[name], costs


def as_text(rng, form, caption, rows):
    width = max(map(len, rows))
    rows = [row + [""] * (width - len(row)) for row in rows]
    if form in ",;\t":
        csv.writer(file := io.StringIO(), delimiter=form, lineterminator="\n").writerows(
            [[caption]] * bool(caption) + rows
        )
        return file.getvalue()
    if form == "markdown":
        lines = [f"| {' | '.join(row)} |" for row in rows]
        return "\n".join([f"## {caption}", "", lines[0], "|" + "---|" * width, *lines[1:], ""])
    if form == "latex":
        lines = [" & ".join(cell.replace("_", r"\_") for cell in row) + r" \\" for row in rows]
        tabular = [rf"\begin{{tabular}}{{{'l' * width}}}", r"\hline", *lines, r"\end{tabular}"]
        return "\n".join([r"\begin{table}", *tabular, rf"\caption{{{caption.replace('_', ' ')}}}", r"\end{table}"])
    sizes, pad = [max(len(row[k]) for row in rows) for k in range(width)], rng.choice([str.ljust, str.rjust])
    lines = ["   ".join([row[0].ljust(sizes[0]), *map(pad, row[1:], sizes[1:])]) for row in rows]
    return "\n".join([caption, *lines, ""])


def written(rng, runs):
    form = rng.choice([",", ";", "\t", "markdown", "latex", "aligned", "xlsx", "json"])
    layout, tables, costs = laid_out(rng, runs, rng.choice(".,") if form in (";", "\t") else ".")
    if form == "xlsx":
        book = openpyxl.Workbook(write_only=True)
        for caption, rows in tables:
            sheet = book.create_sheet(caption or "Sheet1")
            for row in rows:
                sheet.append([float(cell) if cell.replace(".", "").isdecimal() else cell or None for cell in row])
        book.save(path := Path("runs.xlsx"))
        return path, costs
    text = "\n".join(as_text(rng, "," if form == "json" else form, *table) for table in tables)
    if form == "json" and layout == "long":
        text = json.dumps([dict(zip(tables[0][1][0], row, strict=True)) for row in tables[0][1][1:]])
    text = text.replace("\n", rng.choice(["\n", "\r\n"]))
    (path := Path("runs.txt")).write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return path, costs


def as_read(study, costs):
    return {
        (run["problem"], run["n"], run["algorithm"]): [round(run[cost], 4) for cost in costs] if run["solved"] else inf
        for run in study.runs.to_dict("records")
    }


@pytest.mark.parametrize("seed", range(6))
def test_known_runs_come_back_or_bring_a_question(folder, seed):
    rng, asked = random.Random(seed), 0
    for _ in range(60):
        runs = known_runs(rng)
        path, costs = written(rng, runs)
        expected = {key: [round(own[cost], 4) for cost in costs] if own else inf for key, own in runs.items()}
        try:
            assert as_read(read_study(path), costs) == expected, path.read_bytes()
        except Unsettled:
            asked += 1
    assert asked <= 3


LAYOUTS = [
    {},
    {"metrics": ["noi", "nof", "nog", "seconds", "cpu", "f", "gnorm", "iterm"]},
    {"cell": "NOI/NOF/CPU", "row_labels": "both", "repeat_names": False},
    {"paired": True, "dimensions": "tables", "percentages": "saving"},
    {"dimensions": "columns", "percentage_rows": "dimensions"},
    {"dimensions": "columns", "metrics": ["nof"], "headings": ["{algorithm} ({metric})", "{n}"], "total": False},
    {
        "cell": "NOF; NOI",
        "percentage_rows": "algorithms",
        "title": "Table 3. Our results",
        "percentage_title": "Table 4",
    },
    {"cell": "NOI-NOF", "headings": ["{algorithm}"], "footer": "{algorithm}: {noi} {nof}"},
    {
        "metrics": ["nof", "cpu"],
        "formats": {"cpu_seconds": "clock"},
        "names": {"total": "Summe", "problem": "Funktion"},
    },
]


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: " ".join(layout))
@pytest.mark.parametrize(("starts", "flags"), [({}, []), ({"starts": [1, 10]}, ["--noise", 2])], ids=["", "starts"])
def test_every_table_that_we_write_reads_back(cli, write, layout, starts, flags):
    config = {
        "algorithms": ["fr", {"name": "my method", "method": "hz"}, {"name": "dl", "t": [0.5]}],
        "problems": ["wood", "cutest/arwhead", "rosenbrock", "andrei/diagonal4"],
        "dimensions": [4, 8],
        "stop": {"iterations": 44},
        "layout": layout,
        **starts,
    }
    found = {}
    for form, name in ("csv", "a.csv"), ("json", "a.json"), ("text", "a.txt"), ("markdown", "a.md"), ("latex", "a.tex"):
        write(cli("run", write(yaml.safe_dump(config)), "--format", form, "--jobs", 1, *flags).stdout, name)
        found[form] = read_study(Path(name)).runs.sort_values(["algorithm", "problem", "n", "start"])
        found[form] = found[form].assign(nof=found[form]["nof"].where(found[form]["solved"], 0))
        columns = ["algorithm", "problem", "n", "start", "solved", "nof"]
        assert found[form][columns].to_numpy().tolist() == found["csv"][columns].to_numpy().tolist(), form
    assert not found["csv"]["solved"].all()
