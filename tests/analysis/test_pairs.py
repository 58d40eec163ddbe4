import math
from math import inf

import numpy as np
import pytest
from scipy import stats

from optbench.analysis import inference
from optbench.analysis.pairs import Comparison
from optbench.reports.verdicts import conclusion

BASE = 100.0 + 7 * np.arange(30)


@pytest.fixture
def compared(made_up):
    return lambda costs, **more: Comparison(made_up(costs, **more), "nof")


def test_the_figures_of_a_small_example(compared):
    (pair,) = compared({"old": [10, 20, 40, inf, 5, inf, inf], "new": [5, 20, 160, 7, inf, inf, 9]}).pairs
    assert (pair.solved, pair.baseline_solved) == (5, 4)
    assert (pair.wins, pair.ties, pair.losses) == (3, 2, 2)
    assert pair.total_ratio == pytest.approx(185 / 70)
    assert pair.band is None
    assert pair.mean_ratio == pytest.approx(2 ** (1 / 3))


def test_without_failures_the_test_is_wilcoxons_on_log_costs(compared):
    new = BASE * np.random.default_rng(0).lognormal(-0.1, 0.3, len(BASE))
    (pair,) = compared({"old": BASE, "new": new}).pairs
    assert pair.p == pytest.approx(stats.wilcoxon(np.log(new), np.log(BASE)).pvalue)
    assert pair.mean_ratio == pytest.approx(stats.gmean(new / BASE))
    assert pair.low < pair.mean_ratio < pair.high


def test_more_sizes_of_the_same_functions_are_no_more_evidence(compared):
    once = {"old": BASE, "new": BASE * np.random.default_rng(1).lognormal(-0.05, 0.3, len(BASE))}
    (few,), (many,) = (compared({a: np.tile(c[:, None], k) for a, c in once.items()}).pairs for k in (1, 20))
    assert (many.p, many.low, many.high) == pytest.approx((few.p, few.low, few.high))
    assert many.wins == 20 * few.wins


def test_labels_of_one_function_count_once(compared):
    costs = {"old": BASE, "new": BASE / 2}
    assert str(conclusion(compared(costs))).startswith("new is better than old")
    comparison = compared(costs, functions={f"p{k:02}": str(k % 3) for k in range(30)})
    assert str(conclusion(comparison)).endswith(
        "their results differ on only 3 functions, which is too few for the test."
    )


def test_a_method_that_is_cheaper_but_solves_fewer_is_not_better(compared):
    comparison = compared({"old": BASE, "new": [inf, inf, *BASE[2:] / 2]})
    assert comparison.pairs[0].p < 0.01
    assert str(conclusion(comparison)) == (
        "The results of new against old are mixed: it needs 50% fewer function evaluations on average where both "
        "succeed, and the test is in its favour (p < 0.001), but it solves fewer problems (28 against 30, of 30)."
    )


def test_one_more_solved_problem_does_not_excuse_a_far_higher_cost(compared):
    comparison = compared({"old": [inf, *BASE[1:]], "new": 3.5 * BASE})
    assert str(conclusion(comparison)) == (
        "new is worse than old: it needs 3.5 times the function evaluations on average where both succeed "
        "(p < 0.001), although it solves more problems (30 against 29, of 30)."
    )


def test_a_method_that_fails_on_most_problems_is_worse_however_cheap(compared):
    (pair,) = compared({"old": BASE, "new": [*[inf] * 20, *BASE[20:] / 100]}).pairs
    assert pair.verdict == "worse"


def test_a_method_that_solves_nothing_is_worse(compared):
    comparison = compared({"old": BASE, "new": [inf] * 30})
    assert str(conclusion(comparison)).startswith("new is worse than old: it solves fewer problems (0 against 30")


def test_many_slight_wins_do_not_hide_a_few_great_losses(compared):
    (pair,) = compared({"old": BASE, "new": [*BASE[:3] * 50, *BASE[3:] - 1]}).pairs
    assert (pair.p < 0.05, pair.verdict) == (True, "mixed")


def test_a_mean_whose_interval_includes_1_is_no_verdict(compared):
    comparison = compared({"old": BASE, "new": [*BASE[:3] * 2, *BASE[3:] * 0.9]})
    (pair,) = comparison.pairs
    assert (pair.p < 0.05, pair.mean_ratio < 1 < pair.high, pair.verdict) == (True, True, "mixed")
    assert str(conclusion(comparison)).endswith("includes 1.")


def test_one_huge_gain_decides_the_total_but_not_the_verdict(compared):
    (pair,) = compared({"old": [1e6, *BASE], "new": [10, *BASE + np.resize([3, -3], 30)]}).pairs
    assert (pair.total_ratio < 0.01, pair.verdict) == (True, "no evidence")


def test_a_gain_inside_its_rounding_band_is_mixed(compared):
    def at(factor):
        return {"old": BASE, "new": BASE * factor}

    assert compared(at(0.95), repeats=[at(0.9), at(0.97)]).pairs[0].verdict == "better"
    comparison = compared(at(0.95), repeats=[at(0.9), at(1.02)])
    assert comparison.pairs[0].verdict == "mixed"
    assert str(conclusion(comparison)).endswith("rounding alone moves that ratio from 0.90 to 1.02.")


def test_zero_costs_tie(compared):
    comparison = compared({"old": [0] * 8, "new": [0] * 8})
    (pair,) = comparison.pairs
    assert (pair.ties, pair.mean_ratio, pair.low, pair.p) == (8, 1, 1, 1)
    assert math.isnan(pair.total_ratio)
    assert str(conclusion(comparison)).endswith("they tie on every problem.")


def simulated(rng, gains, functions=50, failing=0.0):
    """Each algorithm has its own luck on each function, at all three sizes, and a little more at each size."""
    size = rng.lognormal(5, 1.5, (functions, 1)) * [1, 2, 4]
    costs = {}
    for k, gain in enumerate(gains):
        luck = rng.lognormal(0, 0.3, (functions, 1)) * rng.lognormal(0, 0.1, (functions, 3))
        costs[f"a{k}"] = np.where(rng.random((functions, 1)) < failing, inf, np.ceil(size * luck * (1 - gain)))
    return costs


def test_swapping_the_sides_mirrors_the_verdict(compared):
    rng, seen = np.random.default_rng(0), set()
    for _ in range(20):
        costs = simulated(rng, [0, rng.uniform(-0.4, 0.4)], 25, failing=0.03)
        (forth,), (back,) = compared(costs).pairs, compared(dict(reversed(costs.items()))).pairs
        assert {forth.verdict, back.verdict} in ({"better", "worse"}, {"no evidence"}, {"mixed"})
        assert forth.mean_ratio * back.mean_ratio == pytest.approx(1)
        seen.add(forth.verdict)
    assert seen >= {"better", "worse", "no evidence"}


@pytest.mark.parametrize(("algorithms", "functions", "failing"), [(2, 50, 0), (2, 20, 0.1), (2, 100, 0.05), (6, 20, 0)])
def test_equal_methods_are_seldom_called_different(compared, monkeypatch, algorithms, functions, failing):
    monkeypatch.setattr(inference, "FEWEST", inf)  # the intervals take time, and can only withhold a verdict
    rng, trials = np.random.default_rng(1), 200
    alarms = sum(
        any(
            pair.verdict in ("better", "worse")
            for pair in compared(simulated(rng, [0] * algorithms, functions, failing)).pairs
        )
        for _ in range(trials)
    )
    assert alarms / trials <= 0.05 + 1.5 * math.sqrt(0.05 * 0.95 / trials)


def test_a_gain_of_a_fifth_on_50_functions_is_mostly_found(compared):
    rng = np.random.default_rng(2)
    pairs = [compared(simulated(rng, [0, 0.2])).pairs[0] for _ in range(60)]
    assert np.mean([pair.verdict == "better" for pair in pairs]) >= 0.85
    assert np.mean([pair.low < 0.8 < pair.high for pair in pairs]) >= 0.88
