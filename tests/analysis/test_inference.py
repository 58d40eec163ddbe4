import math

import numpy as np
import pytest
from scipy import stats

from optbench.analysis.inference import holm, interval, signed_rank


def test_holm_multiplies_the_least_p_most_and_keeps_the_order():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.9]) == [1, 1]


@pytest.mark.parametrize("wins", [1, 5, 6, 10])
def test_a_clean_sweep_is_as_likely_as_a_run_of_heads_or_of_tails(wins):
    assert signed_rank(np.append(-np.arange(1.0, wins + 1), [0, 0])) == (-1, pytest.approx(2 * 0.5**wins))


def test_the_interval_of_a_large_normal_sample_is_students():
    values = np.random.default_rng(0).normal(3, 1, 200)
    assert interval(values) == pytest.approx(stats.ttest_1samp(values, 0).confidence_interval(), abs=0.01)


def test_the_interval_covers_the_true_mean_of_ten_values_95_times_in_100():
    rng = np.random.default_rng(1)
    covered = [low < 0 < high for low, high in (interval(rng.normal(size=10)) for _ in range(400))]
    assert 0.92 <= np.mean(covered) <= 0.98


def test_the_interval_is_seeded_and_ignores_the_order():
    values = np.random.default_rng(2).normal(size=20)
    assert interval(values) == interval(values[::-1])


@pytest.mark.parametrize(("n", "students_t"), [(5, 2.7764), (10, 2.2622)])
def test_the_percentiles_are_expanded_to_students_quantile(monkeypatch, n, students_t):
    levels, bootstrap = [], stats.bootstrap
    monkeypatch.setattr(stats, "bootstrap", lambda *a, **k: levels.append(k["confidence_level"]) or bootstrap(*a, **k))
    interval(np.arange(float(n)))
    assert 1 - levels[0] == pytest.approx(math.erfc(students_t * math.sqrt(n / (n - 1) / 2)), rel=1e-3)


def test_four_functions_give_no_interval_and_no_differences_give_no_side():
    assert np.isnan(interval(np.arange(4.0))).all()
    assert signed_rank(np.zeros(3)) == (0, 1.0)


def test_the_side_is_that_of_the_ranks_and_not_of_the_count_or_the_sum():
    assert signed_rank(np.array([-1.0, -2, -3, -4, 5, 6, 7]))[0] == 1
    assert signed_rank(np.array([-1.0, -2, -3, 100]))[0] == -1
