from pathlib import Path

import pytest
import yaml

from optbench.config.problems import catalogue
from optbench.fitting.printed_names import match_method, match_problems, repeated_numbers


@pytest.mark.parametrize(
    ("printed", "ours"),
    [
        ("FR", "fr"), ("FRCG", "fr"), ("Fletcher\N{EN DASH}Reeves", "fr"), ("PR", "prp"), ("PRP+", "prp+"),
        ("Polak-Ribi\N{LATIN SMALL LETTER E WITH GRAVE}re", "prp"), ("L-BFGS", "lbfgs"), ("CG_DESCENT", "cg-descent"),
        ("DY method", "dy"), ("New", None), ("MHS", None), ("PRP*", None), ("CG", None),
        ("Standard HS", "hs"), ("Modified HS", None), ("βkFR", "fr"), ("beta_{k+1}^{DY}", "dy"), ("βkNew", None),
    ],
)  # fmt: skip
def test_methods(printed, ours):
    assert match_method(printed) == ours


@pytest.mark.parametrize(
    ("printed", "n", "ours", "is_certain"),
    [
        ("Ext. White & Holst", 100, "andrei/ext-white-holst", True),
        ("ARWHEAD (CUTE)", 100, "cutest/arwhead", True),
        ("Raydan 2 function", 100, "andrei/raydan2", True),
        ("Penalty I", 100, "cutest/penalty1", True),
        ("Freudenstein and Roth", 2, "mgh/freudenstein-roth", True),
        ("Freudenstein and Roth", 100, "andrei/ext-freudenstein-roth", True),
        ("Nondiagonal quartic", 100, "cutest/nondquar", True),
        ("Extended Tridiagonal 1", 100, "andrei/ext-tridiagonal1", True),
        ("ROSEX", 50, "mgh/ext-rosenbrock", True),
        ("TRID", 50, "mgh/broyden-tridiagonal", True),
        ("HELIX", 3, "mgh/helical-valley", True),
        ("SROSENBR", 100, "cutest-all/srosenbr", True),
        ("DENSCHND", 3, "cutest-all/denschnd", True),
        ("Rosenbrock", 100, "classic/rosenbrock", False),
        ("FLETCHCR", 100, "andrei/fletchcr", False),
        ("HIMMELBG", 2, "cutest-all/himmelbg", False),
        ("Extended Himelblau", 100, "andrei/ext-himmelblau", False),
        ("Rosen", 100, "classic/rosenbrock", False),
        ("Non-diagonal", 100, "cutest/nondia", False),
        ("Tridiagonal", 100, "cutest/tridia", False),
        ("Quartic", 100, "cutest/quartc", False),
    ],
)
def test_problems(printed, n, ours, is_certain):
    match = match_problems({printed: [n]})[printed]
    assert catalogue.entry(ours).function in [entry.function for entry in match.entries]
    assert match.is_certain == is_certain


@pytest.mark.parametrize("printed", ["Diagonal 10", "Extended Foo", "7"])
def test_names_that_are_like_none(printed):
    assert match_problems({printed: [100]}) == {printed: None}


def test_a_name_that_may_be_two_functions_is_left_out_until_one_is_chosen(cli, write, folder):
    write("Problem,n,FR NOF\nFLETCHCR,100,31\nROSEX,100,80\n", "table.csv")
    assert "marked CHOOSE: FLETCHCR." in cli("init", "--from", "table.csv").stdout
    assert "ok, 1 run " in cli("check", "my.yaml").stdout
    chosen = (
        (folder / "my.yaml").read_text().replace("# - {name: FLETCHCR, like: andrei", "- {name: FLETCHCR, like: andrei")
    )
    assert "ok, 2 runs" in cli("check", write(chosen)).stdout


def test_a_config_knows_the_short_names_and_reports_all_unknown_names_at_once(cli, write):
    assert "ok, 4 runs" in cli("check", write("algorithms: fr\nproblems: [ROSEX, mgh/pen1, HELIX, cutest/bard]")).stdout
    said = cli("check", write("algorithms: [fr, frr, hzz]\nproblems: [wod, wood, foo]"), code=2).stderr
    assert [line.split("'")[1] for line in said.splitlines()] == ["wod", "foo", "frr", "hzz"]


def test_the_draft_runs_and_marks_what_it_could_not_match(cli, write, folder):
    table = """
        Problem,Dim,FR NOI,FR NOF,"New: #1 NOI","New: #1 NOF"
        Extended Rosenbrock,100,31,72,20,51
        Extended Rosenbrock,1000,32,74,21,52
        DIXMAANA,100,7,15,6,13
        DIXMAANA,300,8,17,5,12
        "null, [x]: y",100,500,1000,14,31
    """
    write(table, "table.csv")
    (folder / "paper").mkdir()
    said = cli("init", "paper/my.yaml", "--from", "table.csv", "--cap", 1000).stdout
    assert "Matched 1 of 2 methods and 2 of 3 problems." in said
    assert "NOT MATCHED: New: #1 and null, [x]: y." in said
    text = (folder / "paper/my.yaml").read_text()
    assert "published: {file: ../table.csv, cap: 1000}" in text
    assert "so n = 100 is left out" in text
    assert "ok, 3 runs" in cli("check", "paper/my.yaml").stdout

    completed = text.replace("# - {", "- {").replace("FORMULA", "hs").replace("PROBLEM", "wood")
    write(completed, "paper/my.yaml")
    audit = cli("audit", "paper/my.yaml", "--format", "csv", "--jobs", 1).stdout
    assert audit.count("not-run") == 4


@pytest.mark.parametrize(
    ("printed", "numbers"),
    [
        ("(10, 10)", ["10", "10"]), ("(2,...,2)", ["2"]), ("(0.5, 0.5, …, 0.5)", ["0.5", "0.5"]),
        ("(\N{MINUS SIGN}1.2, 1, ..., -1.2, 1)", ["-1.2", "1"]), ("(1, 2, ..., 10)", None), ("(1, ..., n)", None),
        ("(1/n, ..., 1/n)", None), ("x1", None), ("10", None),
    ],
)  # fmt: skip
def test_printed_starts(printed, numbers):
    assert repeated_numbers(printed) == numbers


def test_the_draft_runs_from_the_printed_starts(cli, write):
    """Booth's function has its minimum at (1, 3), so a run from there takes no step."""
    write("Function n Initial point FR\nBooth 2 (1, 3) 0/1\n(10, ..., 10) 900/987\n", "table.txt")
    assert "CHECK" not in cli("init", "--from", "table.txt").stdout
    audit = cli("audit", "my.yaml", "--format", "csv", "--jobs", 1)
    assert [line.split(",")[8] for line in audit.stdout.splitlines()[1:]] == ["exact"] * 2 + ["beyond-2x"] * 2


def test_a_table_without_sizes_and_flags_without_a_table(cli, write, folder):
    write("Problem,FR,HS\nWood,31,20\nPowell,80,71\n", "table.csv")
    assert "CHECK: the dimension" in cli("init", "--from", "table.csv").stdout
    assert "left as it is" in cli("init", "--from", "table.csv", code=2).stderr
    assert "goes with --from" in cli("init", "new.yaml", "--cap", 5, code=2).stderr
    assert not (folder / "new.yaml").exists()


def test_a_printed_memory_is_taken_and_no_hint_names_a_matched_row(cli, write):
    write("problem,n,L-BFGS (m=7),L-BFGS-B m=17\nDiagonal 4,10,12,14\nDiagonal 44x,10,21,23\n", "table.csv")
    cli("init", "--from", "table.csv")
    assert [own.get("memory") for own in yaml.safe_load(Path("my.yaml").read_text())["algorithms"]] == [7, 17]
    assert "'Diagonal 44x'. Their cells" in cli("audit", "my.yaml", "--jobs", 1).stderr
