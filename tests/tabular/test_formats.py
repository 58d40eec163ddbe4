"""Tables as people have them. The numbered files in `tables` are invented, and all hold the same ten runs."""

import contextlib
import logging
import random
import re
import textwrap
from math import inf
from pathlib import Path

import openpyxl
import pytest

from optbench.results.costs import costs
from optbench.study.imported import read_study
from optbench.study.study import chosen_metric
from optbench.support.errors import InputError
from optbench.tabular.hints import Hints
from optbench.tabular.reader import TableReading, read_tables

TABLES = Path(__file__).with_name("tables")
OLD, NEW = [40, 12, inf, 25, 90], [20, 30, 50, inf, inf]


def spent(study, metric=None):
    """The costs of each solver, in the order of the file."""
    runs = study.runs
    cost = runs[chosen_metric(study, metric)].where(runs["solved"], inf)
    return {label: cost[runs["algorithm"] == label].tolist() for label in study.labels}


def hinted(**hints):
    listed = {key: value if isinstance(value, tuple | list) else [value] for key, value in hints.items()}
    return Hints.of((key, str(value)) for key, values in listed.items() for value in values)


@pytest.fixture
def read(write, caplog):
    caplog.set_level(logging.INFO, "optbench")

    def read(text, metric=None, name="runs.txt", **hints):
        return read_study(Path(write(text, name)), metric, hinted(**hints))

    return read


@pytest.mark.parametrize(
    ("pattern", "metric", "unit", "hints"),
    [
        *((f"{k:02}-*", None, 1, {}) for k in (1, 2, 6, 9, 11, 14, 15, 17)),
        *((f"{k:02}-*", "noi", 1, {}) for k in (8, 10, 16)),
        *((f"{k:02}-*", "seconds", 0.01, {}) for k in (7, 12, 16)),
        ("03-*", None, 0.01, {"cap": 3600}),
        ("04-*", None, 1, {"cap": 10000}),
        ("05-*", None, 1, {"tolerance": 1e-5}),
        ("13-*", None, 1, {"solved": ("first_order",)}),
    ],
)
def test_every_form_gives_the_same_runs(pattern, metric, unit, hints):
    study = read_study(sorted(TABLES.glob(pattern), reverse=True), metric, hinted(**hints))
    assert study.labels == (["column 1", "column 2"] if pattern == "11-*" else ["OLD", "NEW"])
    assert list(spent(study, metric).values()) == [pytest.approx([unit * cost for cost in own]) for own in (OLD, NEW)]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("dimn", {"FR": [34, 9], "PRP": [30, 11]}),
        ("extra", {"FR": [34, 9], "PRP": [30, 11]}),
        ("tcpu", {"FR": [34, 9], "PRP": [30, 11]}),
        ("totalnof", {"FR": [34, 9], "PRP": [30, 11]}),
        ("is_solved", {"good": list(range(107, 157, 7)), "broken": [inf] * 8}),
    ],
)
def test_what_is_no_solver_or_no_problem_is_not_taken_for_one(name, expected):
    assert spent(read_study(TABLES / f"{name}.csv")) == expected


@pytest.mark.parametrize(
    ("pattern", "flag"), [("03-*", "--cap 3600"), ("04-*", "--cap 10000"), ("05-*", "--tolerance")]
)
def test_a_hidden_failure_is_asked_about(pattern, flag):
    with pytest.raises(InputError, match=flag):
        read_study(list(TABLES.glob(pattern)))


WIDE = {"FR": [34, 9, inf], "PRP": [30, 11, 70]}
FORMS = {
    "pasted from a PDF": """
        Table 2. Results for n = 100
        No. Test function FR PRP
        NOI NOF NOI NOF
        1 Extended Wood 12 34 10 30
        2 Diagonal 4 5 9 6 11
        3 Sum * * 31 70
        Total 17 43 47 111
        """,
    "pasted, with sizes and packed cells": """
        Problem Dim FR PRP
        Diagonal 4 100 12 (34) 10 (30)
        1000 5 (9) 6 (11)
        Cube 2 F 31 (70)
        """,
    "pasted, with a heading that we do not know before the sizes": """
        P. No. n FR PRP
        Iter Fun. Eval. Iter Fun. Eval.
        1 100 12 34 10 30
        2 100 5 9 6 11
        3 100 F F 31 70
        """,
    "pasted, with a row for each run": """
        Test Function n Method NI NF CPU time
        Diagonal 4 100 FR 12 34 0.1
        PRP 10 30 0.1
        1000 FR 5 9 0.1
        PRP 6 11 0.1
        Cube 2 FR F F F
        PRP 31 70 0.2
        """,
    "pasted, with starting points": """
        Function Dim Initial point FR PRP
        NI NF NI NF
        Extended Beale 100 (2, ..., 2) 12 34 10 30
        (5, ..., 5) 5 9 6 11
        Booth 2 (10,10) F F 31 70
        """,
    "a program's list of runs": """
        solver  problem  nfev  exit
        FR      a          34  converged
        FR      b           9  converged
        FR      c         999  maxiter
        PRP     a          30  converged
        PRP     b          11  converged
        PRP     c          70  converged
        """,
    "evaluations first": "problem,FR,PRP\na,34/12,30/10\nb,9/5,11/6\nc,>500,70/31",
    "parts named in the title": "NOF(NOI) of each\nproblem,FR,PRP\na,34(92),30(90)\nb,9(95),11(96)\nc,-,70(99)",
    "parts named in the heading": "problem,FR NI/NF,PRP NI/NF\na,12/34,10/30\nb,5/9,6/11\nc,F/F,31/70",
    "a program's output": """
                    --- FR ---   -- PRP ---
        Problem     NOI   NOF    NOI   NOF
        -------     ---   ---    ---   ---
        a            12    34     10    30
        b             5     9      6    11
        c             F     F     31    70

        Percentages, with FR as 100%
        NOI  100  94.1
        """,
    "markdown with two heading rows": """
        ## Results
        | Problem | FR | | PRP | |
        |:--|--:|--:|--:|--:|
        | | **NOI** | **NOF** | **NOI** | **NOF** |
        | a | 12 | 34 | **10** | **30** |
        | b | 5 | 9 | 6 | 11 |
        | c | * | * | 31 | 70 |

        Percentages, with FR as 100%
        | | FR | PRP |
        |--|--|--|
        | NOI | 100 | 94 |
        """,
    "latex with markup": r"""
        \begin{table}\caption{Evaluations \& more}\label{t}
        \begin{tabular}{@{}lr*{2}{r}@{}} \toprule
        Problem & $n$ & \textsc{FR} & {\bf PRP} \\ \cmidrule(lr){3-4}
        \multirow{2}{*}{a\_1} & 10 & 34 & \textbf{30} \\[2pt] % 1 & 2 \\
         & 1\,000 & $9$ & $1.1\times10^{1}$ \\
        c & 2 & $\infty$ & 70 \\ \bottomrule
        \end{tabular}\end{table}
        """,
    "solvers in another order": "Problem FR PRP\na 34 30\nb 9 11\nProblem PRP FR\nc 70 F",
    "section rows": "problem,FR,PRP\nSmall problems\na,34,30\nb,9,11\nLarge problems\nc,F,70",
    "solvers as sections": "problem,nfev\nFR\na,34\nb,9\nc,F\nPRP\na,30\nb,11\nc,70",
    "a size with the name": "problem,FR,PRP\na (10),34,30\na (20),9,11\nc (n = 2),F,70",
    "a dash between counts": "NOI-NOF\nproblem,FR,PRP\na,12-34,10-30\nb,5-9,6-11\nc,F-F,31-70",
    "a mark for f": "problem,FR nof,FR f,PRP nof,PRP f\na,34,0.5,30,0.5\nb,9,0,11,0\nc,99,--,70,1.5",
    "counts with #": "model algo f(x0) #f optimal\n"
    + "".join(f"p{k} {name} 1e3 {min(c, 99)} {c < inf}\n" for name in WIDE for k, c in enumerate(WIDE[name])),
    "a pivot of pandas": ",nit,nit,nfev,nfev\nsolver,FR,PRP,FR,PRP\nproblem,,,,\na,1,1,34,30\nb,1,1,9,11\nc,F,1,F,70",
    "a data frame of Julia": "3\N{MULTIPLICATION SIGN}3 DataFrame\n"
    " Row │ problem  FR     PRP\n     │ String   Int64  Int64\n"
    "─────┼──────\n   1 │ a           34     30\n   2 │ b            9     11\n   3 │ c          NaN     70\n",
    "padding and notes in LaTeX": "problem & FR & PRP \\\\\n"
    r"a & 34\tnote{1} & 30\phantom{0} \\ b & 9\footnotemark[2] & \rule{0pt}{2ex}11 \\ c & 163 (F) & 70 \\",
    "summaries and sizes": "problem,nnz,FR,PRP\na,7,34,30\nb,8,9,11\nc,5,F,70\nGeo. mean,,17.5,28.4\nNo. of wins,,1,2",
    "rows of LaTeX in a log": "problem & FR & PRP \\\\\na & 34 & 30 \\\\\nb & 9 & 11 \\\\\nc & F & 70 \\\\\n"
    "--------\nAverage: & 21 & 37\n\nDone at 5",
    "F and G as counts": "problem,FR_ITR,FR_F,PRP_ITR,PRP_F\na,1,34,1,30\nb,1,9,1,11\nc,F,8,1,70\n",
    "a centred title": "problem,solver,nfev\na,FR,34\n,PRP,30\n,Large ones\nproblem,solver,nfev\nb,FR,9\n,PRP,11\n"
    "c,FR,F\n,PRP,70",
    "a table of errors beside": "Errors\nproblem,FR,PRP\na,0.1,0.2\n\nNOF\nproblem,FR,PRP\na,34,30\nb,9,11\nc,F,70",
    "a table for each size": "n = 10\nproblem,FR,PRP\na,34,30\nb,9,11\nn = 20\nproblem,FR,PRP\na,F,70",
    "sizes above the solvers": "problem,n = 1,,n = 2,,n = 3\n,FR,PRP,FR,PRP,FR,PRP\na,34,30,9,11,F,70",
    "an unknown first heading": "Funktion;FR;PRP\na;34;30\nb;9;11\nc;F;70\nSumme;43;111",
    "names on the right": "FR,PRP,Function,S/N\n34,30,a,1\n9,11,b,2\nF,70,c,3",
    "residuals and starts": "problem,n,m,Initial point,FR,PRP\na,2,3,x1,34,30\na,2,3,x2,9,11\nc,4,6,x1,F,70",
    "published.csv": "table,problem,n,algorithm,metric,value\n1,total,2,FR,nof,43\n"
    + "".join(f"1,p{k},2,{name},nof,{cost}\n" for name in WIDE for k, cost in enumerate(WIDE[name])),
}


@pytest.mark.parametrize("form", FORMS)
def test_other_forms(read, form):
    assert spent(read(FORMS[form]), "nof") == WIDE


def test_a_pasted_table_keeps_its_names_sizes_and_totals(write):
    reading = TableReading(read_tables(Path(write(FORMS["pasted from a PDF"], "a.txt"))), None, Hints())
    assert [(run.key.problem, run.key.n) for run in reading.runs[::2]] == [(name, 100) for name in NAMES]
    assert [(total.key.algorithm, total.cells["nof"]) for total in reading.totals] == [("FR", "43"), ("PRP", "111")]


NAMES = ["Extended Wood", "Diagonal 4", "Sum"]


def test_a_pasted_number_may_have_a_space_between_its_thousands(read):
    runs = read("No. Function n FR PRP\n1 Extended Wood 10 000 1\N{THIN SPACE}203 100\n").runs
    assert runs[["problem", "n", "nof"]].to_numpy().tolist() == [["Extended Wood", 10000, nof] for nof in (1203, 100)]


@pytest.mark.parametrize(
    ("printed", "solvers"),
    [
        ("Standard HS New Method", ["Standard HS", "New Method"]),
        ("FR method The proposed algorithm", ["FR method", "The proposed algorithm"]),
        ("FR New method", ["FR", "New method"]),
        ("Standard Proposed", ["Standard", "Proposed"]),
    ],
)
@pytest.mark.parametrize(("metrics", "cells"), [("", "34 30"), ("NOI NOF NOI NOF", "12 34 10 30")])
def test_a_pasted_name_of_a_solver_may_have_several_words(read, printed, solvers, metrics, cells):
    study = read(f"Function N {printed}\n{metrics}\nExtended Wood 100 {cells}\n")
    assert spent(study, "nof") == {solvers[0]: [34], solvers[1]: [30]}


def test_a_workbook_with_a_sheet_for_each_solver(folder):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the runs"])
    for solver, own in WIDE.items():
        sheet = book.create_sheet(solver)
        for row in [["problem", "nfev"], *([f"p{k}", "F" if cost == inf else cost] for k, cost in enumerate(own))]:
            sheet.append(row)
    book.save("runs.xlsx")
    assert spent(read_study(Path("runs.xlsx"))) == WIDE


def test_the_header_of_a_perprof_file_is_followed(read):
    header = "---\nalgname: A\nsuccess: ok,fine\ncol_name: 3\ncol_time: 1\nmintime: 0.1\nmaxtime: 60\n---\n"
    assert spent(read(f"{header}2 ok a\n0.01 fine b\n3 c c\n60 ok d")) == {"A": [2, 0.1, inf, inf]}


LONG = "problem,algorithm,nof,{}\na,FR,34,{}\nb,FR,9,{}\na,PRP,30,{}\nb,PRP,11,{}\n"


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        (LONG.format("timeout", "True", "False", "False", "False"), "--column timeout=solved"),
        (LONG.format("info", 0, 2, 0, 0), "--column info=solved"),
        (LONG.format("Ende", "gut", "schlecht", "gut", "gut"), "--column Ende=solved"),
        (LONG.format("flag", 0, 2, 0, 0), "--solved"),
        ("problem,algorithm,Zeit\na,FR,1\n", "--column Zeit=nof"),
        ("problem,FR,,PRP\n,Wert,Zeit,Wert,Zeit\na,1,2,3,4\n", "--column Wert=nof"),
        ("problem,FR,PRP,gain\na,40,20,50\nb,10,3,30\nc,8,2,25\n", "--column gain=ignore"),
        ("problem,c2,FR,PRP\na,0.1,20,50\nb,0.1,3,30\nc,0.1,2,21\n", "--column c2=ignore"),
        ("Lfd,problem,FR,PRP\n7,a,1,2\n9,b,3,4\n", "--column Lfd=ignore"),
        ("problem,A time,A gap,B time\na,1,--,2\nb,3,0.5,4", "A gap=f"),
        ("problem,FR,PRP\na,18000,18000\nb,18000,7.5\nc,3.5,18000\nd,12000.5,18400.5\n", "--cap 18000"),
        ("problem,FR,PRP\na,1,2\nb,3,7\n,5,6\n", "--skip runs.txt:4"),
        (LONG.format("convergence", 0, 1, 0, 0), "--solved 0"),
        (LONG.format("max_nof", 34, 34, 34, 34), "--cap 34"),
        (LONG.format("Remarks", "", "did not converge", "", ""), "--solved empty"),
        ("problem,FR,PRP\na,2147483647,4\nb,3,5\n", "--cap 2147483647"),
        ("problem,FR,PRP,Best\na,1,4,1\nb,7,5,5\nc,8,9,8\n", "--column Best=ignore"),
        (",Wood,Beale\nAnn,1,4\nBob,7,5\n", "--column headings=problem"),
        ("Method,FR,PRP\n,NOF,NOF\nWood,1,2\n", "solvers or problems"),
        ("problem & FR & PRP \\\\\na & 163$^{2}$ & 4 \\\\\n", "The cost '163*'"),
        ("Final objective values\nproblem,FR,PRP\na,0.1,0.4\n", "seems to be no cost"),
        ("problem,FR,PRP\na,1/2/3,4/5/6\n", "--column cells=noi/nof/nog"),
        ("Problem FR PRP\na 1 2\nb 3\n", ":3: 1 cell under 2 headings"),
        (
            "Problem FR Ali Hassan\nNI NF NI NF\na 1 2 3 4\n",
            ":1: this line seems to name 3 solvers",
        ),
        ("Problem\nFR\nPRP\nWood\n30\n40\n", ":5: every number is on a line of its own"),
        ("Solver Problem NF\nFR Ext. Wood 1\nPRP Ext. Wood 2\n", ":1: with only spaces between the cells"),
        ("Problem n Method NI NF\nWood 4 FR 1 2\nPRP 3\n", ":3: 1 cell under 4 headings"),
        ((TABLES / "dotthou.csv").read_text(), ":2: What does '1.520' mean?"),
        ("---\nalgname: A\nsucces: ok\n---\na ok 1\n", ":3: unknown key 'succes'"),
    ],
)
def test_a_guess_that_could_change_the_verdict_is_not_made(read, text, flag):
    with pytest.raises(InputError, match=re.escape(flag)):
        read(text)


@pytest.mark.parametrize(
    ("text", "columns", "solved", "expected"),
    [
        (LONG.format("info", 0, 2, 0, 0), ["info=solved"], ("0",), {"FR": [34, inf], "PRP": [30, 11]}),
        (LONG.format("info", 0, 2, 0, 0), ["INFO=ignore"], (), {"FR": [34, 9], "PRP": [30, 11]}),
        (LONG.format("Ende", "gut", "nie", "gut", "gut"), [], ("Gut",), {"FR": [34, inf], "PRP": [30, 11]}),
        (LONG.format("search", "wolfe", "wolfe", "gll", "gll"), [], (), {"FR": [34, 9], "PRP": [30, 11]}),
        (
            "problem,FR,,PRP\n,Wert,Zeit,Wert,Zeit\na,1,2,3,4\n",
            ["Wert=nof", "Zeit=seconds"],
            (),
            {"FR": [1], "PRP": [3]},
        ),
        ("problem,FR,PRP\na,1/2/3,4/5/6\n", ["cells=noi/nog/nof"], (), {"FR": [3], "PRP": [6]}),
        (
            "problem,algorithm,nof,search\na,FR,3,wolfe\na,FR,4,gll\n",
            ["algorithm=algorithm", "search=algorithm"],
            (),
            {"FR, wolfe": [3], "FR, gll": [4]},
        ),
        (
            "problem,FR,PRP\na,1.5 (3)[1],0.5 (1)\n",
            ["cells=seconds/ignore/solved"],
            ("empty",),
            {"FR": [inf], "PRP": [0.5]},
        ),
        ("problem,A time,A gap,B time\na,1,--,2\nb,3,0.5,4", ["A gap=f"], (), {"A": [inf, 3], "B": [2, 4]}),
        ("problem,FR,PRP\na,54*,60\n", [], ("*",), {"FR": [54], "PRP": [60]}),
        (",Wood,Beale\nAnn,1,4\nBob,7,5\n", ["headings=problem"], (), {"Ann": [1, 4], "Bob": [7, 5]}),
        (
            "problem,FR,PRP,Note\na,1,2,failed\nb,3,4,\n",
            ["Note=PRP:solved"],
            ("empty",),
            {"FR": [1, 3], "PRP": [inf, 4]},
        ),
        ("problem,FR time,PRP time\n,s,ms\na,2,500\n", [], (), {"FR": [2], "PRP": [0.5]}),
        ("problem,solver,time,unit\na,FR,2,s\na,PRP,500,ms\n", [], (), {"FR": [2], "PRP": [0.5]}),
        ("problem,m,p\na,1,2\n", ["m=algorithm"], (), {"m": [1], "p": [2]}),
        ("4 40 20\n2 12 30\n", ["column 1=n"], (), {"column 2": [40, 12], "column 3": [20, 30]}),
    ],
)
def test_flags_settle_it(read, text, columns, solved, expected):
    assert spent(read(text, column=columns, solved=solved)) == expected


@pytest.mark.parametrize("skip", ["3,5-", "runs.txt:3, 5-6"])
def test_lines_can_be_left_out(read, skip):
    assert spent(read("Problem FR PRP\na 1 2\n17\nb 3 4\nc 5\nd 6", skip=skip)) == {"FR": [1, 3], "PRP": [2, 4]}


def test_a_time_below_the_resolution_counts_as_its_bound_and_says_so(read):
    study = read("problem,FR time,PRP time\na,<1,3\n")
    assert spent(study) == {"FR": [1], "PRP": [3]}
    assert "such as <1, counts as that bound" in study.findings[0].warning


def test_rows_with_no_names_are_matched_only_if_none_is_lacking(write):
    files = [Path(write("noi,nof\n" + "3,7\n" * rows, f"{name}.csv")) for name, rows in (("FR", 3), ("PRP", 2))]
    with pytest.raises(InputError, match="the rows cannot be matched"):
        read_study(files)


def test_a_flag_that_has_no_effect_is_refused(read):
    table = "problem,FR,PRP\na,1,2\n"
    for hints, message in [
        ({"column": "PRQ=ignore"}, "Did you mean 'PRP'"),
        ({"solved": ("ok",)}, "--solved needs a column of outcomes"),
        ({"tolerance": 1e-5}, "no column holds the gradient norm"),
    ]:
        with pytest.raises(InputError, match=message):
            read(table, **hints)
    with pytest.raises(InputError, match="Did you mean 'seconds'"):
        hinted(column="t=second")


def test_the_reading_is_told(read, caplog):
    read("S/N,Function,Dim,solver,iters,exit,host\n1,a,2,FR,3,ok,x\n", cap=500)
    assert (
        "Columns: problem from 'Function'; size from 'Dim'; solver from 'solver'; NOI from 'iters'; "
        "outcome from 'exit'.\n"
        "  Ignored: 'S/N' and 'host'."
    ) in caplog.text


def test_the_cap_applies_to_the_cost_that_is_judged(read):
    table = "problem,algorithm,nof,seconds\na,FR,5000,1\na,PRP,7,3600\n"
    assert costs(read(table, "seconds", cap=3600).runs, "seconds").to_dict("list") == {"FR": [1], "PRP": [inf]}


def test_a_damaged_table_is_read_or_refused_but_never_crashes(read):
    rng, readable = random.Random(0), 0
    pieces = [
        *",&|/()\n\t -.#0{}",
        "",
        "n",
        "nof",
        "\\\\",
        "n = 5",
        "---",
        "Total",
        "algorithm",
        "problem",
        "1e999",
        "F",
    ]
    forms = [*FORMS.values(), *(path.read_text() for path in sorted(TABLES.iterdir()) if path.suffix != ".xlsx")]
    for _ in range(400):
        words = re.split(r"([,;\n &|])", textwrap.dedent(rng.choice(forms)))
        for _ in range(rng.randint(1, 4)):
            words[rng.randrange(len(words))] = rng.choice(pieces)
        with contextlib.suppress(InputError):
            readable += bool(spent(read("".join(words))))
    assert 40 < readable < 360
