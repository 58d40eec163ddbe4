"""Findings need a proof, all else is at most a question, and each miss has its cause."""

import csv
import io
import random

import pandas as pd
import pytest

from optbench.papers.anomalies import Anomaly, AnomalyKind
from optbench.papers.cells import with_causes
from optbench.papers.table_audit import TableAudit
from optbench.tabular.hints import NO_HINTS

BLOCKS = "{name: prp+, line_search: bunday}"
"""Its steps do not change when f and all inner products are multiplied by one constant."""
OTHERS = "wood, classic/powell, cubic, beale, shallow, andrei/ext-himmelblau, andrei/hager, andrei/qf2, liarwhd"


@pytest.fixture
def measured(cli, write, resources):
    def measured(config):
        runs = cli("run", write(config), "--out", resources.out, "--jobs", 1, "--format", "csv").stdout
        return [
            ",".join([run["problem"], run["n"], run["algorithm"], run["noi"], run["nof"]])
            for run in csv.DictReader(io.StringIO(runs))
            if run["solved"] == "true"
        ]

    return measured


@pytest.fixture
def found(audit, write, measured):
    """Audits runs printed as {n: "NOI/NOF"} on one problem. With `among`, the table has honest rows too."""

    def found(printed, algorithm=BLOCKS, problem="rosenbrock", more="", among=True):
        config = f"algorithms: [{algorithm.replace('{name:', '{name: a, method:', 1)}]\n{more}\n"
        rows = measured(f"{config}problems: [{OTHERS}]\ndimensions: 4") if among else []
        rows += [f"p,{n},a,{cell.replace('/', ',')}" for n, cell in printed.items()]
        write("\n".join(["problem,n,algorithm,noi,nof", *rows]), "t.csv")
        config += f"problems: [{OTHERS}, {{name: p, like: {problem}, dimensions: {list(printed)}}}]\ndimensions: 4\n"
        done = audit(write(config + "published: {file: t.csv, cap: none}"))
        return [(one.kind.name, *one.sizes) for one in done.anomalies]

    return found


@pytest.mark.parametrize(
    ("algorithm", "cell", "too_few"),
    [
        ("{name: prp+}", "50/49", False),
        ("{name: prp+}", "50/48", True),
        (BLOCKS, "50/98", False),
        (BLOCKS, "50/97", True),
        ("{name: bb, line_search: none}", "50/2", False),  # a method without a search need not evaluate f
        ("{name: scipy-cg}", "50/2", False),
    ],
)
def test_too_few_evaluations_are_a_finding_only_where_the_rest_reproduces(found, algorithm, cell, too_few):
    assert found({2: cell}, algorithm) == [("IMPOSSIBLE", 2)] * too_few
    assert found({2: cell}, algorithm, among=False) == [("FEW_EVALUATIONS", 2)] * too_few


def test_the_settings_of_a_failed_fit_prove_nothing(found):
    failed = "fitted: {held_out_exact: 4, held_out_counts: 8, fits: false}"
    assert found({2: "50/97"}, more=failed) == [("FEW_EVALUATIONS", 2)]


def test_a_way_of_counting_that_breaks_the_bound_in_our_own_run_raises_nothing(found):
    assert found({2: "500/100"}, "{name: prp+, offset: {noi: 400}}") == []


@pytest.mark.parametrize(
    ("larger", "asked"),
    [("30/100", False), ("32/104", False), ("29/100", True), ("32/103", True), ("30/101", True), ("F/F", False)],
)
def test_a_larger_run_on_a_block_function_continues_the_smaller_one(found, larger, asked):
    assert found({40: "30/100", 80: larger}) == [("TWO_SIZES", 40, 80)] * asked


@pytest.mark.parametrize(
    "change",
    [
        {"problem": "classic/wolfe"},
        {"algorithm": "{name: prp+}"},
        {"algorithm": "{name: fr}", "problem": "andrei/ext-tet"},
        {"algorithm": "{name: bfgs, line_search: bunday}"},
        {"more": "stop: {f_change: 1e-9}"},
        {"more": "stop: {iterations: 30}\nlayout: {capped: counted}"},
        {"among": False},
    ],
    ids=["coupled", "first step 1/|g|", "the same, with a flat f", "dense", "another stop", "a limit", "unknown rules"],
)
def test_two_sizes_raise_no_question_where_a_condition_fails(found, change):
    assert found({40: "30/100", 80: "29/100"}, **change) == []


def test_a_restart_every_n_steps_parts_the_runs_only_after_n_steps(found):
    restarting = BLOCKS.replace("}", ", restart: every-n}")
    assert found({40: "41/200", 80: "40/200"}, restarting) == [("TWO_SIZES", 40, 80)]
    assert found({40: "42/200", 80: "41/200"}, restarting) == []


@pytest.mark.parametrize("seed", range(8))
def test_a_table_made_under_one_setting_is_never_accused_under_another(audit, write, measured, seed):
    draw = random.Random(seed)
    loose = ["armijo", "gll", "zoom", "goldstein", "{name: strong-wolfe, c2: 0.9}", "strong-wolfe", "shanno-phua"]
    demanding = ["gilbert-nocedal", "{name: gilbert-nocedal, c2: 0.9}", "bunday", "golden-section", "armijo"]
    methods = draw.sample(["prp+", "dy", "lbfgs", "bb", "hs"], 2)
    config = f"algorithms: {methods}\nproblems: [{OTHERS}]\ndimensions: [4, 40]\nstop: {{iterations: 300}}\n"
    rows = measured(f"{config}line_search: {draw.choice(loose)}\noffset: {{noi: {seed % 2}, nof: -{seed % 2}}}")
    write("\n".join(["problem,n,algorithm,noi,nof", *rows]), "t.csv")
    done = audit(write(f"{config}line_search: {draw.choice(demanding)}\npublished: {{file: t.csv, cap: none}}"))
    assert done.score.total > 10
    assert not [anomaly for anomaly in done.anomalies if anomaly.is_finding]


HEAD = "Problem,A NOI,A NOF,B NOI,B NOF\n"
ROWS = "Wood,10,30,5,20\nHager,30,50,15,40\n"
WITH_A_FAILURE = ROWS + "Cubic,7,20,F,F\n"
LARGE = "Wood,110,230,51,207\nHager,31,59,115,403\n"


@pytest.mark.parametrize(
    ("table", "kinds"),
    [
        (ROWS + "Total,41,80,20,60", []),
        (ROWS + "Total,40,82,20,60", ["WRONG_TOTAL"]),
        (ROWS + "Percentage,100%,100%,50%,75%", []),
        (ROWS + "Percentage,100,100,50,65.5", ["WRONG_TOTAL"]),
        (ROWS + "Percentage,100,100,90,90", ["OTHER_TOTAL"] * 2),
        (ROWS + "Total,40,80,20,60\nPercentage,100%,100%,50%,65.5%", ["WRONG_TOTAL"]),
        (ROWS + "Cubic,21,15,7,9\nPercentage,100,100,44.30,72.60", ["FEW_EVALUATIONS"]),
        (ROWS + "Cubic,21,45,7,19\nSum,12,75,11,60", []),
        (ROWS + "Cubic,21,45,7,19\nSum,61,128,27,79", ["WRONG_TOTAL"]),
        (ROWS + "Total,40,80,20,60\nCubic,21,45,7,19", []),
        (WITH_A_FAILURE + "Total,40,80,20,60", []),
        (WITH_A_FAILURE + "Total,47,100,20,60", ["UNEQUAL_TOTALS"]),
        (WITH_A_FAILURE + "Total,47,100,1020,2060", []),
        (WITH_A_FAILURE + "Total,47,133,1020,2060", ["OTHER_TOTAL"]),
        (LARGE + "Cubic,110,230,51,207", ["REPEATED_ROW"]),
        (ROWS + "Cubic,10,30,5,20", []),
        ("Wood,110,230,110,230\nHager,31,59,31,59", ["REPEATED_COLUMN"]),
        (ROWS + "Cubic,29,12,5,20", ["FEW_EVALUATIONS"]),
    ],
)
def test_the_checks_that_need_no_run(folder, write, table, kinds):
    done = TableAudit.of(folder / write(HEAD + table, "t.csv"), NO_HINTS)
    assert [anomaly.kind.name for anomaly in done.anomalies] == kinds


def test_a_total_under_each_size_is_checked_against_its_own_rows(folder, write):
    blocks = [f"Wood,{n},10,20\nHager,{n},{n},7\nTotal,,{total},27" for n, total in ((4, 14), (8, 28))]
    table = write("\n".join(["Problem,n,A NOF,B NOF", *blocks]), "t.csv")
    (wrong,) = TableAudit.of(folder / table, NO_HINTS).anomalies
    assert (wrong.kind, wrong.algorithm, wrong.sizes) == (AnomalyKind.WRONG_TOTAL, "A", (8,))


@pytest.mark.parametrize(("functions", "verdict"), [(3, "no evidence that B is better"), (9, "B is better than A")])
def test_a_table_supports_its_winner_only_with_enough_functions(cli, write, folder, functions, verdict):
    rows = [f"{name},{20 + k},{50 + 3 * k},{10 + k},{30 + k}" for k, name in enumerate("PQRSTUVWX"[:functions])]
    assert verdict in " ".join(cli("audit", write(HEAD + "\n".join(rows), "t.csv")).stdout.split())
    note = (folder / "results/t-table/note.md").read_text()
    assert ("more functions?" in note) == (functions == 3)
    assert "    optbench audit t.csv\n" in note


def test_what_was_not_run_is_not_scored_and_the_note_asks_in_numbered_questions(cli, write, folder, measured):
    config = "algorithms: [fr]\nproblems: [rosenbrock, wood]\ndimensions: 100\n"
    rows = [f"{row},1.5" for row in measured(config)] + ["rosenbrock,100,New,20,50,0.5", "wood,100,New,30,12,0.5"]
    write("\n".join(["problem,n,algorithm,noi,nof,time", *rows]), "t.csv")
    said = " ".join(cli("audit", write(config + "published: t.csv"), "--jobs", 1).stdout.split())
    assert "Of 4 printed counts that we ran, 4 come out exactly" in said
    assert "Findings" not in said
    assert "other figures" not in said
    note = (folder / "results/my/note.md").read_text()
    assert "\n1. We did not run New." in note
    assert "\n2. wood, n = 100, New: 30 iterations with 12 evaluations. Which line search" in note
    assert str(folder) not in note


def test_no_rule_flags_a_table_that_optbench_measured(audit, cli, write, resources):
    searches = "bunday", "gilbert-nocedal", "shanno-phua", "armijo", "approximate-wolfe"
    algorithms = [f"{{name: {search}, method: prp+, line_search: {search}}}" for search in searches]
    config = f"""
        algorithms: [{", ".join(algorithms)}, bb, lbfgs, two-point-hybrid, pair-conjugate, nssw-as-run]
        problems: [rosenbrock, wood, classic/powell, classic/wolfe]
        dimensions: [4, 40, 80]
        stop: {{iterations: 200}}
    """
    write(cli("run", write(config), "--out", resources.out, "--jobs", 1, "--format", "csv").stdout, "t.csv")
    done = audit(write(config + "    published: t.csv"))
    assert not [one for one in done.anomalies if one.kind is not AnomalyKind.REPEATED_COLUMN]
    assert done.score.within("exact") == done.score.total > 200


@pytest.mark.parametrize(
    ("printed", "low", "high", "cause"),
    [
        ("120", "100", "110", "moves with rounding"),
        ("121", "100", "110", "unexplained"),
        ("90", "100", "110", "moves with rounding"),
        ("89", "100", "110", "unexplained"),
        ("101", "100", "100", "unexplained"),
        ("F", "100", "F", "moves with rounding"),
        ("F", "100", "110", "unexplained"),
        ("500", "F", "F", "unexplained"),
    ],
)
def test_rounding_explains_a_miss_only_if_it_moves_the_count_about_that_far(printed, low, high, cause):
    run = {"table": "1", "problem": "p", "n": "2", "start": "", "algorithm": "a", "low": low, "high": high}
    cells = pd.DataFrame(
        [
            run | {"metric": "nof", "published": printed, "verdict": "beyond-2x"},
            run | {"metric": "noi", "published": low, "verdict": "exact"},
        ]
    )
    assert list(with_causes(cells, [cells], [])["cause"]) == [cause, ""]
    doubt = Anomaly(AnomalyKind.IMPOSSIBLE, ("1",), "p", "a", (2,), "")
    assert list(with_causes(cells, [cells], [doubt])["cause"]) == ["impossible under these rules", ""]


def test_printed_restarts_are_judged_beside_the_counts(cli, write):
    config = "algorithms: [fr]\nproblems: [rosenbrock, wood]\ndimensions: 4\nrestart: powell\n"
    runs = pd.read_csv(io.StringIO(cli("run", write(config), "--jobs", 1, "--format", "csv").stdout))
    runs.loc[0, "restarts"] += 1
    cells = runs.melt(["problem", "n", "algorithm"], ["noi", "restarts"], "metric").assign(table=1)
    write(cells.to_csv(index=False), "t.csv")
    said = " ".join(cli("audit", write(config + "published: t.csv"), "--jobs", 1).stdout.split())
    assert "Restarts in 1 of 2 runs" in said


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("rosenbrock,4,F,20\nwood,4,30,40\nTotal,,30,60", "that the total of DY includes"),
        ("rosenbrock,4,211,211\nwood,4,307,307\nbeale,4,45,45\ncubic,4,58,58", "the same as for FR"),
    ],
)
def test_an_audit_of_a_config_names_the_other_method(cli, write, table, said):
    write(f"Function,n,FR NOI,DY NOI\n{table}\n", "t.csv")
    config = "{published: t.csv, algorithms: [fr, dy], problems: [rosenbrock, wood, beale, cubic], dimensions: 4}"
    assert said in " ".join(cli("audit", write(config), "--jobs", 1).stdout.split())


@pytest.mark.parametrize(("flags", "winner"), [((), "B"), (("--missing", "fail"), "A")])
def test_a_winner_that_lacks_results_is_said_to(cli, write, flags, winner):
    write("problem,algorithm,nof\np,A,31\np,B,12\nq,A,45\nr,A,57\n", "t.csv")
    said = " ".join(cli("audit", "t.csv", *flags).stdout.split())
    assert f"evaluations, is {winner}." in said
    assert ("Only 1 of the 3 problems can be compared" in said) == (not flags)


@pytest.mark.parametrize("fits", ["true", "false"])
def test_the_note_keeps_to_the_verdict_of_the_fit(cli, write, folder, measured, fits):
    config = f"algorithms: [{{method: prp+, name: a, step: 1}}]\nproblems: [{OTHERS}]\ndimensions: 4\n"
    write("\n".join(["problem,n,algorithm,noi,nof", *measured(config)[1:], "wood,4,a,F,F"]), "t.csv")
    config += f"published: t.csv\nfitted: {{held_out_exact: 5, held_out_counts: 8, fits: {fits}}}"
    cli("audit", write(config), "--jobs", 1)
    note = (folder / "results/my/note.md").read_text()
    assert f"5 of 8 counts exactly, which is {'not shown to be ' * (fits == 'false')}more than chance" in note
    assert "The first trial step: 1." in note
    assert "2 cells are printed as a failure (F); our runs fail in none" in note
