import contextlib
import random
import re
from math import inf
from pathlib import Path

import pytest

from optbench.render import records
from optbench.results.costs import costs
from optbench.study.imported import read_study
from optbench.study.study import chosen_metric
from optbench.support.errors import InputError

LONG = """\
problem,n,algorithm,solved,nof,seconds
Moré,10,FR,true,1200,0.5
Moré,10,HZ,true,80,0.25
wood,10,FR,false,3000,1.5
wood,10,HZ,true,41,0.125
"""
WIDE = "problem,n,FR,HZ\nMoré,10,1200,80\nwood,10,F,41\n"
NOF = {"FR": [1200, inf], "HZ": [80, 41]}
SEMICOLONS = LONG.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(folder):
    def read(content, metric=None):
        Path("runs.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_study(Path("runs.csv"), metric)

    return read


def spent(study, metric):
    return costs(study.runs, metric).to_dict("list")


LONG_FORMS = {
    "plain": LONG,
    "semicolons and decimal commas": SEMICOLONS,
    "semicolons and decimal points": LONG.replace(",", ";"),
    "thousands points": SEMICOLONS.replace("1200", "1.200"),
    "thousands commas": LONG.replace("1200", '"1,200"'),
    "thousands spaces": LONG.replace("1200", "1\N{NO-BREAK SPACE}200"),
    "quoted decimal commas": re.sub(r"(\d)\.(\d+)", r'"\1,\2"', LONG),
    "fortran": LONG.replace("0.5", " 5.0D-01").replace("1200", "1.2E+03"),
    "tabs": LONG.replace(",", "\t"),
    "bom and crlf": "\ufeff" + LONG.replace("\n", "\r\n"),
    "cr": LONG.replace("\n", "\r"),
    "utf-16": LONG.encode("utf-16"),
    "utf-16 without a mark": LONG.encode("utf-16-be"),
    "utf-32": LONG.encode("utf-32"),
    "windows-1252": LONG.encode("cp1252"),
    "letter case": LONG.replace("problem", "PROBLEM").replace("true", "True").replace("wood,10,HZ", "Wood,10,hz"),
    "other headings": LONG.replace(LONG.split()[0], "Test function, Dim, Solver, Success, nfev, CPU time (s)"),
    "milliseconds": LONG.replace("seconds", "time_ms")
    .replace("0.5", "500")
    .replace("0.25", "250")
    .replace("0.125", "125"),
    "ones and zeros": LONG.replace("true", "1").replace("false", "0"),
    "status": LONG.replace("solved", "status").replace("true", "first_order").replace("false", "max_iter"),
    "blank rows": "\n" + LONG.replace("\n", "\n,,,,,\n\n"),
    "title": "Problem set, run 3; final\n\n" + SEMICOLONS,
    "excel's hint": "sep=;\n" + SEMICOLONS,
    "two files joined": LONG.replace("wood", LONG.split()[0] + "\nwood", 1),
    "total and note": LONG + "Total,,FR,,4200,2\nSaved by hand\n",
    "merged cells": LONG.replace("Moré,10,HZ", ",,HZ").replace("wood,10,HZ", ",10,HZ"),
    "pandas index": "".join(f"{k - 1 if k else ''},{line}\n" for k, line in enumerate(LONG.split())),
    "F and no column solved": LONG.replace("solved,", "").replace("true,", "").replace("false,3000", "F"),
    "NaN and no column solved": LONG.replace("solved,", "").replace("true,", "").replace("false,3000,1.5", "NaN,nan"),
}
WIDE_FORMS = {
    "plain": WIDE,
    **{f"failure as {mark!r}": WIDE.replace(",F,", f",{mark},") for mark in ("f", "NaN", "inf", "-", "Failed")},
    "empty corner": WIDE.replace("problem", ""),
    "row numbers": "No.,Problem,FR,HZ\n1,Moré,1200,80\n2,wood,F,41\nTotal,,1200,121\n".replace("Total,,", ",Total,"),
    "remarks": "problem,FR,HZ,remarks\nMoré,1200,80,slow\nwood,F,41,\n",
    "solver and metric": "problem,FR NOI,FR NOF,noi_HZ,NOF (HZ)\nMoré,1,1200,2,80\nwood,F,F,3,41\n",
    "metrics under solvers": "problem,FR,,HZ,\n,NOI,NOF,NOI,NOF\nMoré,1,1200,2,80\nwood,F,F,3,41\n",
    "solvers above metrics": ",FR,,HZ,\nproblem,NOI,NOF,NOI,NOF\nMoré,1,1200,2,80\nwood,F,F,3,41\n",
    "solvers above metrics, with sizes": ",,FR,,HZ,\nproblem,n,NOI,NOF,NOI,NOF\nMoré,2,1,1200,2,80\nwood,4,F,F,3,41\n",
}


@pytest.mark.parametrize("form", LONG_FORMS)
def test_a_row_for_each_run(read, form):
    study = read(LONG_FORMS[form])
    assert spent(study, "nof") == NOF
    assert spent(study, "seconds") == {"FR": [0.5, inf], "HZ": [0.25, 0.125]}
    assert study.runs[["problem", "n"]].drop_duplicates().to_numpy().tolist() == [["Moré", 10], ["wood", 10]]


@pytest.mark.parametrize("form", WIDE_FORMS)
def test_a_column_for_each_solver(read, form):
    assert spent(read(WIDE_FORMS[form]), "nof") == NOF


def test_a_solvers_column_holds_the_metric_asked_for_or_the_titles(read):
    assert spent(read(WIDE, "seconds"), "seconds") == NOF
    assert chosen_metric(read(f"Table 3: iterations\n{WIDE}"), None) == "noi"


def test_what_is_assumed_is_said(cli, write):
    table = write(WIDE.replace(",F,", ",,") + "Total,,1,1", "runs.csv")
    assert "no result for 1 run, such as FR on wood (n = 10)" in cli("compare", table, code=2).stderr
    warnings = cli("compare", table, "--missing", "fail").output
    assert "read as NOF" in warnings
    assert "no result for 1 run. Each counts as a failure" in warnings
    assert "which are not runs: 'Total' on line 4" in warnings


def test_our_own_csv_reads_back(read, made_up):
    own = {"=1+1": [[1, 2], [inf, 4]], 'a, "b"; c': [[5, 6], [7, 8]], "-x": [[9, 9], [9, 9]], "NaN": [[1, 1], [1, 1]]}
    study = made_up(own, repeats=[own])
    columns = ["problem", "n", "start", "noise", "algorithm", "status", "solved", "nof"]
    again = read(records.csv(study.all_runs))
    assert sorted(again.all_runs[columns].to_numpy().tolist()) == sorted(study.all_runs[columns].to_numpy().tolist())
    assert again.labels == list(own)


@pytest.mark.parametrize("name", ["Total", "mean", "ratio", "# 1"])
def test_a_saved_run_is_read_whatever_its_problem_is_called(read, made_up, name):
    runs = made_up({"FR": [[1, 2], [inf, 4]]}).all_runs
    runs = runs.replace({"problem": {runs["problem"].iloc[0]: name}})
    again = read(records.csv(runs) + "Total,,FR,,,7,7\n")
    assert again.all_runs["problem"].tolist() == runs["problem"].tolist()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        (b"PK\x03\x04\x14\x00\x00", "save it as CSV"),
        ("some words\nand more of them\n", "no table of results found"),
        (LONG.split()[0], "no table of results found"),
        ("problem,algorithm,solved\na,b,true\n", ":1: no column holds the cost"),
        ("problem,algorithm,time,runtime\na,b,1,2\n", "'time' (1) and 'runtime' (2) seem to hold the same"),
        ("problem,FR,FR\na,1,2\n", "'FR' (1) and 'FR' (2) seem to hold the same"),
        ("problem,FR,,HZ\na,1,2,3\n", "column 3 (2) has no heading"),
        ("problem;FR;HZ\na;1.234;80\n", ":2: What does '1.234' mean?"),
        (LONG.replace("0.25", "0,25"), ":3: 7 cells under 6 headings"),
        (LONG + "wood,10,hz,true,5,1", ":6: HZ on wood (n = 10) is also at runs.csv:5"),
        (LONG.replace("false", "maybe"), ":4: Which of these outcomes mean success: 'maybe'"),
        (LONG.replace("solved", "flag").replace("true", "0"), ":2: Which of these outcomes mean success: '0'"),
        (LONG.replace("80,0.25", "F,F"), ":3: the run is marked as solved, but its cost is 'F'"),
        (WIDE.replace(",F,", ",-1,"), ":3: The cost '-1' is no number that a run can have"),
        (WIDE.replace("80", "12 (30)"), ":2: '1200' should have 2 parts"),
        (WIDE.replace("10", "2.5"), ":2: n must be a whole number"),
        (LONG.replace("wood", '"wood'), ":4: a quotation mark opens here"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused_with_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"runs.csv.*{re.escape(message)}"):
        read(content)


def test_a_metric_that_is_missing_is_named(read):
    study = read(LONG.replace("80,", ","))
    assert chosen_metric(study, None) == "seconds"
    with pytest.raises(InputError, match=r"HZ solved Moré \(n = 10\), but its NOF is missing.*--metric seconds"):
        chosen_metric(study, "nof")
    with pytest.raises(InputError, match="there is no column 'noi'"):
        chosen_metric(study, "noi")


def test_a_damaged_file_is_read_or_refused_but_never_crashes(read):
    rng, readable = random.Random(0), 0
    pieces = [*',;"\n\t -.#0', "", "n", "nof", "noise", "solved", "algorithm", "problem", "1e999", "F"]
    forms = [form for form in (*LONG_FORMS.values(), *WIDE_FORMS.values()) if isinstance(form, str)]
    for _ in range(300):
        words = re.split(r"([,;\n])", rng.choice(forms))
        for _ in range(rng.randint(1, 3)):
            words[rng.randrange(len(words))] = rng.choice(pieces)
        with contextlib.suppress(InputError):
            study = read("".join(words))
            readable += (costs(study.runs, chosen_metric(study, None)) >= 0).all(axis=None)
    assert 30 < readable < 270
