"""Printed cells against each other, and the causes of misses."""

import pandas as pd
import pytest

from optbench.papers.cells import with_causes
from optbench.papers.contradictions import Contradiction

BLOCKS = "{name: prp+, line_search: bunday}"
"""Its steps do not change when f and all inner products are multiplied by one constant."""


@pytest.fixture
def found(audit, write):
    """Audits runs printed as {n: "NOI/NOF"} for one algorithm on one problem, and returns their contradictions."""

    def found(printed, algorithm=BLOCKS, problem="rosenbrock", more=""):
        rows = [f"p,{n},a,{cell.replace('/', ',')}" for n, cell in printed.items()]
        write("\n".join(["problem,n,algorithm,noi,nof", *rows]), "t.csv")
        algorithm = algorithm.replace("{name:", "{name: a, method:", 1)
        config = f"algorithms: [{algorithm}]\nproblems: [{{name: p, like: {problem}}}]\ndimensions: {list(printed)}"
        return [(one.kind, *one.sizes) for one in audit(write(f"published: t.csv\n{config}\n{more}")).contradictions]

    return found


@pytest.mark.parametrize(
    ("algorithm", "cell", "impossible"),
    [
        ("{name: prp+}", "50/49", False),
        ("{name: prp+}", "50/48", True),
        (BLOCKS, "50/98", False),
        (BLOCKS, "50/97", True),
        ("{name: fixed-step}", "50/2", False),  # a method without a search need not evaluate f
        ("{name: scipy-cg}", "50/2", False),
    ],
)
def test_an_iteration_takes_at_least_the_evaluations_of_its_search(found, algorithm, cell, impossible):
    assert found({2: cell}, algorithm) == ([("impossible", 2)] if impossible else [])


def test_a_way_of_counting_that_breaks_the_bound_in_our_own_run_is_not_called_impossible(found):
    assert found({2: "500/100"}, "{name: prp+, offset: {noi: 400}}") == []


@pytest.mark.parametrize(
    ("larger", "suspect"),
    [("30/100", False), ("32/104", False), ("29/100", True), ("32/103", True), ("30/101", True), ("F/F", False)],
)
def test_a_larger_run_on_a_block_function_continues_the_smaller_one(found, larger, suspect):
    assert found({40: "30/100", 80: larger}) == ([("suspect", 40, 80)] if suspect else [])


@pytest.mark.parametrize(
    "change",
    [
        {"problem": "classic/wolfe"},
        {"algorithm": "{name: prp+}"},
        {"algorithm": "{name: bfgs, line_search: bunday}"},
        {"more": "stop: {f_change: 1e-9}"},
        {"more": "stop: {iterations: 30}\nlayout: {capped: counted}"},
    ],
    ids=["coupled variables", "a first step of 1/|g|", "a dense matrix", "another test to stop", "a limit"],
)
def test_runs_are_not_suspect_where_a_condition_fails(found, change):
    assert found({40: "30/100", 80: "29/100"}, **change) == []


def test_runs_are_not_suspect_where_our_own_runs_part_after_the_first_steps(found):
    """One of this method's estimates depends on the scale of f, and is first chosen late in the run."""
    method, rules = "{name: nssw-as-run, v: 0.800000011920929}", "summation: sequential"
    assert found({360: "404/405", 1080: "397/398"}, method, "classic/strait", rules) == []


def test_a_restart_every_n_steps_parts_the_runs_only_after_n_steps(found):
    restarting = BLOCKS.replace("}", ", restart: every-n}")
    assert found({40: "41/200", 80: "40/200"}, restarting) == [("suspect", 40, 80)]
    assert found({40: "42/200", 80: "41/200"}, restarting) == []


def test_a_total_is_checked_against_the_cells_of_its_own_table(audit, write):
    config = write("{published: t.csv, algorithms: [fr, prp+], problems: [rosenbrock, wood], dimensions: 4}")
    write("Problem,FR NOI,FR NOF,PRP+ NOI,PRP+ NOF\nRosenbrock,10,30,5,F\nWood,20,50,6,9\nTotal,31,82,11,999", "t.csv")
    (wrong,) = audit(config).contradictions
    assert (wrong.kind, wrong.algorithm) == ("does not add up", "fr")
    assert "82, but its cells add up to 80" in wrong.reason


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
    assert done.contradictions == []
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
    doubt = Contradiction("impossible", ("1",), "p", "a", (2,), "")
    assert list(with_causes(cells, [cells], [doubt])["cause"]) == ["contradictory in print", ""]
