"""The threeterm paper against its printed counts."""

from functools import cache

import pandas as pd
import pytest

from optbench.config.experiment import Overrides, load
from optbench.config.problems import catalogue
from optbench.core.result import SOLVED
from optbench.runs.run import execute
from optbench.study.plan import plan
from optbench.support.folders import CONFIGS

FOLDER = CONFIGS / "threeterm"

TRANSCENDENTAL = {5, 6, 11, 18, 27, 29}
"""These rows call exp, sin or cos, so their counts can depend on the maths library."""
STABLE = [str(row) for row in range(1, 31) if row not in TRANSCENDENTAL and row != 22]
"""Row 22 is a guess."""

SUSPECT = {
    *((row, 100, "new", metric) for row in ("12", "13", "14") for metric in ("noi", "nof")),
    ("23", 100, "shanno", "noi"),
    ("26", 1000, "new", "noi"),
    ("26", 1000, "new", "nof"),
}
"""The printed counts that differ from ours in rows whose other counts are all exact."""


def experiment(table, reading="as-run"):
    return load(FOLDER / f"table{table}.yaml", Overrides(reading))


@cache
def outcomes():
    return {labels[:3]: execute(run) for table in (1, 2) for labels, run in plan(experiment(table))}


@cache
def cells():
    """Printed and measured, by (row, n, algorithm, metric)."""
    printed = pd.read_csv(FOLDER / "published.csv").query("problem != 'total'")
    return {
        (c.problem, c.n, c.algorithm, c.metric): (c.value, getattr(outcomes()[c.problem, c.n, c.algorithm], c.metric))
        for c in printed.itertuples()
    }


@pytest.mark.parametrize("row", STABLE)
def test_a_row_of_plain_arithmetic_has_the_printed_counts(row):
    own = {key: pair for key, pair in cells().items() if key[0] == row}
    assert len(own) == 16
    assert {key for key, (printed, measured) in own.items() if printed != measured} == SUSPECT & own.keys()


def test_every_run_of_those_rows_converges():
    assert all(outcome.status in SOLVED for (row, *_), outcome in outcomes().items() if row in STABLE)


def test_most_counts_of_the_whole_tables_reproduce():
    assert len(cells()) == 480
    assert sum(printed == measured for printed, measured in cells().values()) >= 370
    assert sum(abs(measured - printed) <= 0.1 * printed for printed, measured in cells().values()) >= 420


@pytest.mark.parametrize("reading", ["as-run", "literal", "fair"])
def test_every_reading_has_all_the_rows_and_columns(reading):
    for table, n in (1, 100), (2, 1000):
        found = experiment(table, reading)
        assert [(i.label, i.n) for i in found.instances] == [(str(row), n) for row in range(1, 31)]
        assert [algorithm.label for algorithm in found.algorithms] == ["new", "frcg", "ztcg", "shanno"]


@pytest.mark.parametrize(
    ("table", "n", "baseline"),
    [(3, 100, "frcg"), (4, 100, "ztcg"), (5, 100, "shanno"), (6, 1000, "frcg"), (7, 1000, "ztcg"), (8, 1000, "shanno")],
)
def test_a_percentage_table_sets_new_against_the_printed_baseline(table, n, baseline):
    found = experiment(table)
    assert [algorithm.label for algorithm in found.algorithms] == [found.baseline, "new"] == [baseline, "new"]
    assert {instance.n for instance in found.instances} == {n}


def test_on_equal_terms_only_the_direction_differs_and_no_gradient_is_written_by_hand():
    found = experiment(1, "fair")
    recipes = [(a.recipe.line_search, a.recipe.restarts, a.recipe.accelerate, a.stop) for a in found.algorithms]
    assert len(set(recipes)) == 1
    assert len({algorithm.recipe.direction for algorithm in found.algorithms}) == 4
    assert not any(instance.entry.function.gradient for instance in found.instances)


def test_every_variant_has_its_evidence():
    assert not [name for name in catalogue.names("threeterm") if not catalogue.entry(name).evidence]
