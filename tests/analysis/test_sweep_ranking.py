from math import inf

import numpy as np
import pytest

from optbench.analysis.pairs import Comparison
from optbench.analysis.ranking import tuning
from optbench.core.stop import Stop
from optbench.methods.recipe import Algorithm, Recipe
from optbench.reports.sweep_report import sweep_charts, sweep_sentences, sweep_tables


@pytest.fixture
def swept(made_up):
    """The tuning of a study in which a label such as "t=1, c=2" is a column of the sweep m."""

    def algorithm(label):
        point = tuple(tuple(axis.split("=")) for axis in label.split(", ") if "=" in axis)
        return Algorithm(label, Recipe(), Stop(), family="m" if point else label, point=point)

    return lambda costs, **fields: tuning(made_up(costs, algorithms=tuple(map(algorithm, costs)), **fields), "nof")


def grid(table):
    return [[cell.text for cell in row] for row in table.rows]


def test_the_value_is_chosen_on_one_half_and_judged_on_the_other(swept):
    found = swept({"old": [9] * 4, "t=1": [20, 1, 80, 1], "t=2": [10, 50, 10, 2], "t=3": [30, 3, 30, 3]})
    assert (found.choosing, found.judging) == (["p00", "p02"], ["p01", "p03"])
    assert grid(sweep_tables(found)[0]) == [
        ["2", "1", "2", "1.000", "3", "2", "10.000"],  # the root of 50 * 2
        ["3", "2", "2", "3.000", "2", "2", "3.000"],
        ["1", "3", "2", "4.000", "1", "2", "1.000"],  # the root of 2 * 8
    ]
    assert found.judged.labels == ["old", "t=2"]
    assert set(found.judged.runs["problem"]) == {"p01", "p03"}
    assert str(sweep_sentences(found)[1]).endswith("is t = 2. On the other half its rank is 3, and the best is t = 1.")


def test_a_failure_outranks_any_cost_and_a_value_that_solves_nothing_comes_last(swept):
    found = swept({"t=1": [inf] * 3, "t=2": [1, 1, inf], "t=3": [900, 900, 900]})
    assert [row[:4] for row in grid(sweep_tables(found)[0])] == [
        ["3", "1", "2", "30.000"],
        ["2", "2", "1", "1.000"],
        ["1", "3", "0", "-"],
    ]
    cost, failures = sweep_charts(found)[0].panels
    assert cost.curves[0].x.tolist() == [2, 3]
    assert failures.curves[0].y.tolist() == [100, 50, 0]


def test_two_labels_of_one_function_stay_in_one_half_and_count_once(swept):
    functions = {"p00": "a", "p01": "a", "p02": "b", "p03": "c"}
    found = swept({"t=1": [1, 1, 1, 1], "t=2": [4, 4, 1, 1], "t=3": [9, 9, 9, 9]}, functions=functions)
    assert found.judging == ["p02"]
    assert found.sweeps[0].choosing.by_column.loc["t=2", "cost"] == 2


def test_the_best_of_many_equal_methods_shows_no_gain_where_it_is_judged(swept):
    def log_gains(seed):
        costs = np.exp(np.random.default_rng(seed).normal(5, 1, (21, 12)))
        found = swept({"old": costs[0], **{f"t={k}": costs[k] for k in range(1, 21)}})
        chosen = costs[int(found.sweeps[0].chosen[2:])]
        return np.log(costs[0] / chosen)[::2].mean(), -np.log(Comparison(found.judged, "nof").pairs[0].mean_ratio)

    where_chosen, where_judged = np.mean([log_gains(seed) for seed in range(16)], axis=0)
    assert where_chosen > 0.5  # the expected least of 20 normal means of 6 values is 0.76 below their mean
    assert abs(where_judged) < 0.3


def test_a_chosen_baseline_is_judged_against_the_second_best(swept):
    judged = swept({"t=1": [1, 1], "t=2": [3, 3], "t=3": [2, 2]}).judged
    assert (judged.labels, judged.baseline) == (["t=1", "t=3"], "t=3")


def test_ties_one_function_and_no_success_are_said(swept):
    split, choice = sweep_sentences(swept({"t=1": [2], "t=2": [1], "t=3": [1]}))
    assert "only one function" in split
    assert str(choice).endswith("is t = 2, which ties with 1 other and is listed first.")
    assert "No value" in sweep_sentences(swept({f"t={k}": [inf, 1] for k in range(3)}))[1]


def test_each_numeric_parameter_is_plotted_with_the_others_at_their_chosen_values(swept):
    costs = {f"t={t}, c={c}": [abs(np.log10(t)) + len(c)] * 2 for t in (100, 1, 0.1) for c in ("ab", "a")}
    (chart,) = sweep_charts(swept(costs))
    (panel,) = chart.panels
    assert str(chart.title).endswith("against t, with c = a")
    assert panel.x.base == 10
    assert panel.curves[1].x.tolist() == [0.1, 1, 100]
    assert panel.curves[1].y == pytest.approx([2, 1, 3])


def test_two_values_are_no_sweep(swept):
    assert swept({"old": [1], "t=1": [1], "t=2": [2]}) is None
