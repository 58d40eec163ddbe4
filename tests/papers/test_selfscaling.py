"""The selfscaling paper against its printed cells."""

from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

import optbench
from optbench.config.experiment import Overrides, load
from optbench.results.costs import ITERM
from optbench.results.layout import Layout
from optbench.runs.run import execute
from optbench.study.plan import plan
from optbench.support.folders import CONFIGS

FOLDER = CONFIGS / "selfscaling"
SIZES = (10, 100, 500, 1000)

STABLE = [
    *((row, n, algorithm) for row in (2, 10, 11, 14, 15) for n in SIZES for algorithm in ("bfgs", "new")),
    *((12, n, algorithm) for n in SIZES[1:] for algorithm in ("bfgs", "new")),
    *((row, n, "bfgs") for row in (1, 4, 5, 9) for n in SIZES),
]
"""The runs whose counts do not move with rounding."""


def experiment(name, reading="as-run"):
    return load(FOLDER / f"{name}.yaml", Overrides(reading))


@cache
def printed():
    """By (table, row, n, algorithm), a column for each metric."""
    cells = pd.read_csv(FOLDER / "published.csv").query("problem != 'total'").astype({"problem": int, "n": int})
    return cells.pivot(index=["table", "problem", "n", "algorithm"], columns="metric", values="value")


@cache
def runs(row, n):
    """The printed cells and our outcome, for each algorithm."""
    cells = printed().droplevel("table")
    return {
        labels[2]: (cells.loc[row, n, labels[2]], execute(run))
        for labels, run in planned()
        if labels[:2] == (str(row), n)
    }


@cache
def planned():
    return list(plan(replace(experiment("table1"), layout=Layout())))


@pytest.mark.parametrize(("row", "n", "algorithm"), STABLE)
def test_a_stable_run_has_the_printed_cells(row, n, algorithm):
    cells, outcome = runs(row, n)[algorithm]
    assert (outcome.noi, outcome.nof, ITERM[outcome.status]) == (cells.noi, cells.nof, cells.iterm)
    assert outcome.f == pytest.approx(cells.f, rel=1e-4, abs=0)
    assert outcome.gnorm == pytest.approx(cells.gnorm, rel=1e-2, abs=0)


def test_the_whole_tables_have_175_exact_counts_and_every_f():
    pairs = [pair for row in range(1, 16) for n in SIZES for pair in runs(row, n).values()]
    assert len(pairs) == 120
    assert sum(int(outcome.noi == cells.noi) + int(outcome.nof == cells.nof) for cells, outcome in pairs) >= 175
    assert [outcome.f for _, outcome in pairs] == pytest.approx([cells.f for cells, _ in pairs], rel=1e-2, abs=0)


@pytest.mark.parametrize("n", SIZES[1:])
def test_row_10_has_the_nine_printed_digits_of_f_that_fix_m_and_the_first_rho(n):
    cells, outcome = runs(10, n)["new"]
    assert outcome.f == pytest.approx(cells.f, rel=5e-9, abs=0)


@pytest.mark.parametrize("reading", ["as-run", "literal", "fair"])
@pytest.mark.parametrize("table", range(2, 10))
def test_a_table_has_the_printed_rows_size_and_algorithm(table, reading):
    found = experiment(f"table{table}", reading)
    own = [(int(i.label), i.n, algorithm.label) for i in found.instances for algorithm in found.algorithms]
    assert own == list(printed().loc[str(table)].index)


@pytest.mark.parametrize("reading", ["literal", "fair"])
def test_the_dense_readings_differ_only_in_the_update(reading):
    bfgs, new = experiment("table1", reading).algorithms
    assert (bfgs.recipe.direction.name, new.recipe.direction.name) == ("bfgs", "al-bayati")
    assert dict(new.recipe.direction.options) == {**dict(bfgs.recipe.direction.options), "m": 1e-6}
    assert (bfgs.recipe.parts[1:], bfgs.stop) == (new.recipe.parts[1:], new.stop)


def test_the_printed_problem_12_has_its_second_sum_2n_times():
    n = 10
    standard, as_printed = (
        optbench.get_problem(name, n).evaluate([0] * n)[0]
        for name in ("luksan/discretized-variational", "selfscaling/discretized-variational-printed")
    )
    assert (standard, as_printed) == pytest.approx((2, 2 * n * 2))
