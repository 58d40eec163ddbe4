"""Invented files, modelled on those of public repositories. Each gives its right result, or asks and then gives it."""

import io
import re
import shlex
import shutil
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from optbench.cli import table_flags
from optbench.study.imported import read_study
from optbench.support.errors import InputError
from optbench.tabular import files, grid, workbook
from optbench.tabular.hints import Hints, Unsettled

CASES = Path(__file__).parents[1] / "cases"


def paths(pattern):
    (path,) = (CASES / "tables").glob(pattern)
    return sorted(path.iterdir(), reverse=True) if path.is_dir() else [path]


def answered(pattern, advice):
    """Read a case. Each piece of advice must be offered, word for word, by a question that the case brings."""
    given = []
    for flags in advice:
        with pytest.raises(Unsettled) as unsettled:
            read_study(paths(pattern), None, Hints.of(given))
        offered = [each for question in unsettled.value.questions for each in question.answers]
        given += next(each.settings for each in offered if Hints(each.settings).flags() == shlex.split(flags))
    return read_study(paths(pattern), None, Hints.of(given))


def old_and_new(old, new):
    return {"OLD": old, "NEW": new}


GROUPS = " ".join(f"--column 'column {k}=solver {k // 2}:{'seconds' if k % 2 else 'nof'}'" for k in range(2, 6))


@pytest.mark.parametrize(
    ("pattern", "advice", "cases", "solved"),
    [
        ("01-*", ["--sheet Table"], 6, old_and_new(6, 6)),
        ("02-*", ["--column 'column 1=algorithm'"], 3, dict.fromkeys(["SD", "FR", "BFGS", "LBFGS"], 3)),
        ("03-*", ["--solved 'Reached the tolerance'"], 6, old_and_new(6, 4)),
        ("04-*", ["--column 'Success Rate (%)=solved' --solved '>0'"], 6, old_and_new(6, 4)),
        ("05-*", ["--column opt=gnorm --tolerance 0.01"], 6, old_and_new(6, 4)),
        ("08-*", [], 6, {"OLD": 6, "Новый": 6}),
        ("09-*", ["--solved OPTIMAL,SUCCESS"], 6, old_and_new(5, 5)),
        *((f"{k:02}-*", [], 6, old_and_new(6, 6)) for k in (7, 10, 15, 16, 17, 20)),
        *((f"{k}-*", [], 6, old_and_new(6, 4)) for k in (11, 12, 13, 14, 18)),
        ("19-*", [], 6, {"column 1": 6, "column 2": 6}),
        ("21-*", ["--column 'column 3=algorithm'", "--column 'column 5=seconds'"], 6, old_and_new(6, 6)),
        ("22-*", [GROUPS], 6, {"solver 1": 6, "solver 2": 6}),
        ("doubt-fnan*", [], 14, old_and_new(14, 0)),
        ("doubt-zero*", ["--missing fail"], 14, old_and_new(14, 2)),
        ("doubt-zero*", ["--cap none"], 14, old_and_new(14, 14)),
        ("doubt-gnorm*", ["--tolerance 0.01"], 10, old_and_new(10, 0)),
        ("doubt-gnorm*", ["--tolerance none"], 10, old_and_new(10, 10)),
        ("doubt-cap*", ["--cap 1000"], 10, old_and_new(10, 2)),
        ("doubt-cap*", ["--cap none"], 10, old_and_new(10, 10)),
        ("doubt-missing*", ["--missing fail"], 10, old_and_new(3, 10)),
        ("doubt-missing*", ["--missing skip"], 3, old_and_new(3, 3)),
        ("doubt-formulas*", ["--missing skip"], 1, old_and_new(1, 1)),
        ("early-stop*", ["--gap 0.01"], 8, old_and_new(8, 1)),
        ("early-stop*", ["--gap none"], 8, old_and_new(8, 8)),
        ("stray-cell*", [], 8, old_and_new(8, 8)),
        ("nan-cell*", [], 8, old_and_new(8, 6)),
        ("three-line*", [], 2, {"L-BFGS m=5": 2, "LANCELOT SR1": 2}),
        ("fr.txt", [], 2, {"PRP": 2}),
        ("mixed-headings*", [], 2, {"L-BFGS": 2, "BFGS": 2}),
        ("cross.md", [], 2, {"FR": 2, "PRP": 1}),
    ],
)
def test_the_right_runs_are_solved(pattern, advice, cases, solved):
    runs = answered(pattern, advice).runs
    assert len(runs) == cases * len(solved)
    assert runs.groupby("algorithm")["solved"].sum().to_dict() == solved


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        *((name, {"wins": 8, "mean_ratio": 0.72}) for name in ("joined-*", "side-by-side*", "cost-rows*")),
        ("time-units*", {"losses": 8, "mean_ratio": 1.66}),
        *((name, {"verdict": "worse", "problems": 30}) for name in ("stale-size*", "size-a1*")),
    ],
)
def test_the_verdict_is_right(cli, pattern, expected):
    row = pd.read_csv(io.StringIO(cli("compare", *paths(pattern), "--format", "csv").stdout)).iloc[0]
    assert {key: row[key] for key in expected} == pytest.approx(expected, abs=0.005)


def test_a_centred_name_covers_the_rows_around_it():
    sizes = read_study(paths("centred-*")).runs.groupby("problem")["n"].agg(list).to_dict()
    assert sizes == {"Extended Beale": [2], "Extended Rosenbrock": [12, 100, 1000], "Extended Wood": [12, 100, 1000]}


def test_a_word_of_success_that_the_user_leaves_out_is_remarked():
    study = read_study(paths("09-*"), None, Hints.of([("solved", "OPTIMAL")]))
    assert "'SUCCESS' counts as a failure, in 5 runs" in study.findings[0].warning


TWO_DOUBTS = "problem,algorithm,noi,gnorm\na,A,1000,0\na,B,7,0\nb,A,9,50\nb,B,8,0\nc,A,5,0\nc,B,6,0\n"


def test_one_message_holds_all_the_questions_and_no_verdict(cli, write):
    result = cli("compare", write(TWO_DOUBTS, "a.csv"), code=2)
    assert not result.stdout
    assert re.findall(r"--\w+ \S+", result.stderr) == [
        "--cap 1000",
        "--cap none",
        "--tolerance 0.01",
        "--tolerance none",
    ]


def test_at_a_terminal_the_questions_are_asked(cli, write, monkeypatch):
    monkeypatch.setattr(table_flags, "_is_at_a_terminal", lambda: True)
    monkeypatch.setattr("sys.argv", ["optbench", "compare", write(TWO_DOUBTS, "a.csv")])
    asked = cli("compare", "a.csv", typed="3\n1\n2\n")
    again = asked.stderr.splitlines()[-1].partition(": ")[2]
    assert again == "optbench compare a.csv --cap 1000 --tolerance none"
    assert cli(*again.split()[1:]).stdout.strip() in asked.stdout


@pytest.mark.parametrize(
    ("case", "question", "setting"),
    [
        ("r-write-table", None, None),
        ("pandas-column", "write header: true", "header: true"),
        ("pandas-series", "write header: true", "header: true"),
        ("decimal-comma", "write decimal: comma", "decimal: comma"),
        ("unnamed-first", "If it is data, write column: [1, 2]", "column: [1, 2]"),
        ("spaces-gap", "d.csv:3: this line has 2 values", None),
        ("first-cell-typo", "d.csv:1: column 1: '1O.5' is not a finite number", None),
        ("below-limit", "d.csv:1: column 1: '<0.1' is not a finite number", None),
    ],
)
def test_a_data_file_is_never_misread(cli, folder, case, question, setting):
    shutil.copytree(CASES / "data" / case, folder, dirs_exist_ok=True)
    if question:
        assert question in cli("run", "c.yaml", code=2).stderr
        if not setting:
            return
        Path("c.yaml").write_text(Path("c.yaml").read_text().replace("file: d.csv", f"file: d.csv, {setting}"))
    run = pd.read_csv(io.StringIO(cli("run", "c.yaml", "--format", "csv").stdout)).iloc[0]
    assert (run["mean"], run["rows"]) == (pytest.approx(20, abs=1), 3)


def test_a_matrix_market_file_is_its_matrix(cli, folder):
    shutil.copytree(CASES / "data" / "matrix-market", folder, dirs_exist_ok=True)
    runs = pd.read_csv(io.StringIO(cli("run", "c.yaml", "--format", "csv").stdout))
    assert runs["f"].tolist() == pytest.approx([-21 / 44] * 2)  # -sum(inv(A)) / 2


def test_a_file_past_a_limit_is_refused(folder, monkeypatch):
    (path := Path("a.csv")).write_text("problem,A,B\n" + "a,1,2\n" * 200_000)
    monkeypatch.setattr(grid, "MOST_CELLS", 500_000)
    with pytest.raises(InputError, match="at most 500,000 cells"):
        read_study(path)
    monkeypatch.setattr(files, "LARGEST", 1_000_000)
    with pytest.raises(InputError, match="at most 1,000,000 bytes"):
        read_study(path)
    with zipfile.ZipFile(path := Path("a.xlsx"), "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", " " * 2000)
    monkeypatch.setattr(workbook, "LARGEST_UNPACKED", 1000)
    with pytest.raises(InputError, match="unpacked, a workbook may have at most 1,000 bytes"):
        read_study(path)
