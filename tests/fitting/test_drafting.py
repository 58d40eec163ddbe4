import pytest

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
    ("printed", "n", "ours", "is_guess"),
    [
        ("Ext. White & Holst", 100, "andrei/ext-white-holst", False),
        ("ARWHEAD (CUTE)", 100, "cutest/arwhead", False),
        ("Raydan 2 function", 100, "andrei/raydan2", False),
        ("Penalty I", 100, "cutest/penalty1", False),
        ("Freudenstein and Roth", 2, "mgh/freudenstein-roth", False),
        ("Freudenstein and Roth", 100, "andrei/ext-freudenstein-roth", True),
        ("Extended Himelblau", 100, "andrei/ext-himmelblau", True),
        ("Rosen", 100, "classic/rosenbrock", True),
        ("Non-diagonal", 100, "cutest/nondia", True),
        ("Generalized Nondiagonal", 100, "cutest/nondia", True),
        ("Nondiagonal quartic", 100, "cutest/nondquar", False),
        ("Tridiagonal", 100, "cutest/tridia", True),
        ("Extended Tridiagonal 1", 100, "andrei/ext-tridiagonal1", False),
        ("Quartic", 100, "cutest/quartc", True),
        ("Diagonal 10", 100, None, None),
        ("Extended Foo", 100, None, None),
        ("7", 100, None, None),
    ],
)
def test_problems(printed, n, ours, is_guess):
    match = match_problems({printed: [n]})[printed]
    assert (match and match.entry.name, match and match.is_guess) == (ours, is_guess)


def test_the_other_rows_say_which_collection_is_meant():
    for neighbour, collection in ("Raydan 1", "andrei"), ("SCHMVETT", "cutest"):
        match = match_problems({"FLETCHCR": [100], neighbour: [100]})["FLETCHCR"]
        assert match.entry.name == f"{collection}/fletchcr"
        assert len(match.others) == 1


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
