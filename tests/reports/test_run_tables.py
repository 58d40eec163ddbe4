import csv
import io
import json
import math
import random
from dataclasses import replace

import pandas as pd
import pytest

from optbench.render import page, plain, records
from optbench.render.booktabs import latex
from optbench.render.formats import written
from optbench.render.report import Report
from optbench.render.table import Table, texts
from optbench.reports.run_tables import tables
from optbench.reports.study_files import save
from optbench.results.columns import COLUMNS
from optbench.results.layout import Layout
from optbench.study.study import Study
from optbench.support.options import OptionError

RUNS = [
    ("p", 10, "old", "converged", 10, 20),
    ("p", 10, "new", "converged", 5, 30),
    ("p", 20, "old", "converged", 30, 60),
    ("p", 20, "new", "converged", 15, 30),
    ("q", 10, "old", "converged", 100, 200),
    ("q", 10, "new", "evaluation-limit", 500, 1000),
]


def study(runs=RUNS, repeat=(), **layout):
    rows = [
        (
            problem,
            n,
            label,
            status,
            status == "converged",
            noi,
            nof,
            nof,
            0.5,
            1e-6,
            0.25,
            0,
            1,
            "",
            noise,
            "",
            0,
            0.125,
            1,
            0,
            0,
        )
        for noise, own in enumerate((runs, repeat))
        for problem, n, label, status, noi, nof in own
    ]
    return Study("demo", "Demo", pd.DataFrame(rows, columns=COLUMNS), runs[0][2], layout=Layout(**layout))


def grid(table):
    return [[str(cell.text) for cell in row] for row in (*table.rows, *table.foot)]


def test_a_failure_is_f_and_stays_out_of_totals_and_of_both_sides_of_a_percentage():
    runs, percentages = tables(study())
    assert grid(runs) == [
        ["p", "10", "10", "20", "5", "30"],
        ["p", "20", "30", "60", "15", "30"],
        ["q", "10", "100", "200", "F", "F"],
        ["Total", "", "140", "280", "20", "60"],
        ["Failed", "", "0", "", "1", ""],
    ]
    assert "leaves its failed runs out" in runs.notes[0]
    assert grid(percentages) == [["NOI", "100", "50.00"], ["NOF", "100", "75.00"]]
    assert "new 2 of 3" in percentages.notes[0]


def test_the_best_is_marked_but_never_a_total_with_failures_or_a_tie_of_all():
    runs = tables(study())[0]
    assert [cell.best for cell in runs.rows[0][2:]] == [False, True, True, False]
    assert [cell.best for cell in runs.foot[0][2:]] == [True, True, False, False]
    tie = tables(study([("p", 1, label, "converged", 1, 2) for label in "ab"]))[0]
    assert not any(cell.best for cell in tie.rows[0])


def test_counted_caps_are_declared_beside_the_figure_without_them():
    runs, percentages = tables(study(capped="counted", metrics=("noi", "iterm")))
    assert grid(runs)[2:] == [["q", "10", "100", "4", "500", "12"], ["Total", "", "140", "", "520", ""]]
    assert grid(percentages) == [["NOI", "100", "371.43"]]
    assert "new NOI 50.00%" in percentages.notes[0]
    assert "include 1 run that" in runs.notes[0]
    assert str(tables(study(RUNS[4:], capped="counted"))[1].notes[0]).endswith("there are none.")


@pytest.mark.parametrize(
    ("layout", "table", "first_row"),
    [
        ({"paired": True}, 0, ["p", "10", "10 (20)", "5 (30)"]),
        ({"dimensions": "columns", "metrics": ("nof",)}, 0, ["p", "20", "60", "30", "30"]),
        ({"dimensions": "tables"}, 1, ["p", "30", "60", "15", "30"]),
        ({"rows": "dimensions"}, 0, ["10", "110", "220", "5", "30"]),
        ({"rows": "none", "percentages": "saving", "percentage_rows": "dimensions"}, 0, ["10", "NOI", "50.00"]),
        ({"rows": "none", "percentage_rows": "algorithms"}, 0, ["old", "100", "100"]),
    ],
)
def test_layouts(layout, table, first_row):
    assert grid(tables(study(**layout))[table])[0] == first_row


def test_repeats_give_bands_to_cells_totals_and_percentages():
    repeat = [("p", 10, "old", "converged", 10, 20), ("p", 10, "new", "converged", 8, 30)]
    runs, percentages = tables(study(RUNS[:2], repeat))
    assert grid(runs) == [["p", "10", "20", "5 [5..8]", "30"], ["Total", "10", "20", "5 [5..8]", "30"]]
    assert grid(percentages)[0] == ["NOI", "100", "50.00 [50.00..80.00]"]


def test_a_group_heading_stands_over_its_own_columns():
    long = [(problem, n, f"{label} with a long name", *rest) for problem, n, label, *rest in RUNS]
    groups, headings = written(Report.of(tables(study(long))), "text").splitlines()[2:4]
    first_end = headings.index("NOF") + 3
    assert groups[:first_end].strip(" -") == "old with a long name"
    assert groups[first_end:].strip(" -") == "new with a long name"


def test_labels_stay_text():
    odd = study([("a|b", 1, "=1+1", "converged", 1, 2), ("a|b", 1, "<i>x</i>", "converged", 1, 2)])
    page = written(Report.of(tables(odd)), "markdown")
    assert r"a\|b" in page
    assert "<i>" not in page.replace(r"\<", "")
    assert [row["algorithm"] for row in csv.DictReader(io.StringIO(records.csv(odd.runs)))] == ["'=1+1", "<i>x</i>"]


def test_json_has_no_nan():
    assert json.loads(records.json_rows(pd.DataFrame({"f": [math.nan, math.inf, 1.5]}))) == [
        {"f": None},
        {"f": None},
        {"f": 1.5},
    ]


@pytest.mark.parametrize(
    "layout",
    [{"metrics": ("noi", "seconds")}, {"cell": "NOI/CPU"}, {"footer": "TIME= {seconds}"}, {"bold": "seconds"}],
)
def test_the_saved_tables_keep_their_shape_but_never_depend_on_a_time(tmp_path, layout):
    first = study(**layout)
    second = replace(first, data=first.all_runs.assign(seconds=range(1, 7), cpu_seconds=range(1, 7)))
    pages = []
    for each in first, second:
        pages.append((save(each, tmp_path).read_text(), (tmp_path / "runs" / "demo.md").read_text()))
    (untimed, timed), (untimed_again, timed_again) = pages
    assert untimed == untimed_again
    assert timed != timed_again
    assert untimed.count("|") == timed.count("|")


def test_a_cell_pattern_its_total_and_its_failure():
    table = tables(study(cell="NOI/NOF/CPU [f]", formats={"cpu_seconds": "%.3f"}, names={"nof": "NFG"}))[0]
    assert table.columns[2] == ("old", "NOI/NFG/CPU [f]")
    assert grid(table)[2:4] == [
        ["q", "10", "100/200/0.125 [0.5]", "F"],
        ["Total", "", "140/280/0.375 [-]", "20/60/0.250 [-]"],
    ]


@pytest.mark.parametrize(
    ("layout", "metric", "bold", "named"),
    [
        ({"paired": True}, None, [True, False], "NOI"),
        ({"paired": True}, "nof", [False, True], "NOF"),
        ({"paired": True, "bold": "noi"}, "nof", [True, False], "NOI"),
        ({"paired": True}, "10*noi+nof", [True, False], "10 NOI + NOF"),  # 312 against 313
        ({"paired": True}, "8*noi+nof", [False, True], "8 NOI + NOF"),  # 262 against 261
        ({}, "nof", [False, False, False, True], "NOF"),
        ({"metrics": ("noi", "f")}, "nof", [False, False, True, False], "NOF"),
        ({"bold": "none"}, "nof", [False] * 4, None),
    ],
)
def test_bold_follows_the_stated_metric(layout, metric, bold, named):
    runs = [("p", 1, "old", "converged", 25, 62), ("p", 1, "new", "converged", 26, 53)]
    table = tables(study(runs, **layout), metric)[0]
    assert [cell.best for cell in table.rows[0][1:]] == bold
    assert table.bold_note == (f"Bold marks the least {named} in a row." if named else "")
    assert "Bold" not in plain.text_table(table)


def test_a_percentage_of_zero_is_undefined():
    percentages = tables(study([("p", 1, label, "converged", 0, 1) for label in ("old", "new")]))[1]
    assert grid(percentages) == [["NOI", "-", "-"], ["NOF", "100", "100.00"]]
    assert "undefined" in percentages.notes[-1]


def test_a_problem_keeps_its_number_in_every_table_and_its_name_stands_once():
    runs = [
        ("p", 10, "old", "converged", 1, 2),
        ("q", 10, "old", "converged", 1, 2),
        ("q", 20, "old", "converged", 1, 2),
    ]
    assert tables(study(runs, row_labels="numbers", dimensions="tables"))[1].rows[0][0].text == "2"
    (table,) = tables(study(runs, row_labels="both", repeat_names=False, names={"q": "Q"}))
    assert [[str(cell.printed) for cell in row[:3]] for row in table.rows] == [
        ["1", "p", "10"],
        ["2", "Q", "10"],
        ["", "", "20"],
    ]


def test_a_group_stands_once_in_markdown_above_its_first_column():
    lines = written(Report.of(tables(study(dimensions="columns", metrics=("nof",)))), "markdown").splitlines()
    groups, _, headings = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:5])
    assert groups == ["Problem", "old: NOF", "", "new: NOF", ""]
    assert headings == ["", *["**n = 10**", "**n = 20**"] * 2]


def test_sentences_wrap_in_a_terminal_and_lose_no_word():
    table = Table("T", [("", "Claim"), ("G", "a"), ("G", "b")], [texts("word " * 60, 1, 2)], has_sentences=True)
    lines = plain.text_table(table).splitlines()
    assert max(map(len, lines)) <= 120
    assert "".join(lines).count("word") == 60


OPTIONS = {
    "metrics": [("nof",), ("f", "noi"), ("noi", "nof", "seconds", "iterm"), ("gnorm",)],
    "cell": ["", "NOI/NOF/CPU", "f (NOF)"],
    "paired": [False, False, True],
    "rows": ["problems", "problems", "dimensions", "none"],
    "dimensions": ["rows", "columns", "tables"],
    "row_labels": ["names", "numbers", "both"],
    "repeat_names": [True, False],
    "capped": ["failed", "counted"],
    "percentages": ["ratio", "saving", "none"],
    "percentage_rows": ["metrics", "dimensions", "algorithms"],
    "headings": [(), ("{algorithm}",), ("{metric}", "{algorithm}, {n}")],
    "corner": ["", "A corner with a long name"],
    "footer": ["", "{nof} in {seconds}"],
    "names": [{}, {"old": "H_{k}", "p": "a|b"}],
}


def test_any_mix_of_options_gives_rectangular_tables_whose_cells_reach_every_format():
    choose, accepted = random.Random(0).choice, 0
    for _ in range(50):
        try:
            mixed = study(repeat=choose([(), RUNS]), **{key: choose(values) for key, values in OPTIONS.items()})
        except OptionError:
            continue
        accepted += 1
        for table in tables(mixed, choose([None, "nog"]), timed=choose([True, False])):
            assert {len(row) for row in grid(table)} == {len(table.columns)}
            figures = [text for row in grid(table) for text in row[table.stubs :] if text.replace("/", "").isdigit()]
            for output in plain.text_table(table), plain.markdown_table(table), latex([table]), page.html_table(table):
                assert all(output.count(text) >= figures.count(text) for text in figures)
    assert accepted > 25
