from math import inf

import numpy as np
import pytest
from optiprofiler.plotting import _get_extended_performances_data_profile_axes as their_profiles
from optiprofiler.utils import ProfileOption

from optbench.reports.profiles import KINDS, MOST_CURVES, Profile, profiled_metrics
from optbench.results.layout import Figures


def curves(profile):
    return {
        label: list(zip(own["tau"], own["fraction"], strict=True))
        for label, own in profile.records().groupby("algorithm")
    }


def height(x, y, tau):
    return max(y[x <= tau], default=0)


def random_costs(seed, algorithms=4):
    rng = np.random.default_rng(seed)
    costs = np.where(rng.random((algorithms, 15, 3)) < 0.2, inf, rng.integers(1, 40, (algorithms, 15, 3)))
    costs[:, 0, 0] = inf
    return {f"s{k}": own for k, own in enumerate(costs)}


@pytest.mark.parametrize("seed", range(5))
def test_both_kinds_agree_with_optiprofiler(made_up, seed):
    costs = random_costs(seed)
    work = np.stack([own.ravel() for own in costs.values()], axis=1)[:, :, None]
    theirs = {kind: [[None, None] for _ in costs] for kind in ("perf", "data")}
    their_profiles(np.where(work < inf, work, np.nan), [10, 20, 30] * 15, {ProfileOption.SEMILOGX: False}, theirs)
    for kind, their_curves in zip(KINDS, theirs.values(), strict=True):
        ours = curves(Profile.of(made_up(costs), kind, "nof"))
        for label, ((x, y), _) in zip(costs, their_curves, strict=True):
            taus, fractions = np.transpose(ours[label])
            at = np.union1d(taus, x)
            assert [height(taus, fractions, tau) for tau in at] == pytest.approx([height(x, y, tau) for tau in at])


def test_a_problem_that_nobody_solves_stays_in_the_denominator(made_up):
    study = made_up({"a": [1, 6, inf, inf], "b": [2, 2, 5, inf], "c": [inf] * 4})
    assert curves(Profile.of(study, "performance", "nof")) == {
        "a": [(1, 0.25), (3, 0.5)],
        "b": [(1, 0.5), (2, 0.75)],
        "c": [(1, 0)],
    }


def test_zero_costs_tie_and_do_not_make_a_failure_of_the_rest(made_up):
    study = made_up({"a": [0, 0], "b": [0, 3]})
    assert curves(Profile.of(study, "performance", "noi")) == {"a": [(1, 1)], "b": [(1, 0.5), (6, 1)]}


@pytest.mark.parametrize("kind", KINDS)
def test_one_solvers_failure_never_hurts_another(made_up, kind):
    costs = random_costs(7)
    worse = costs | {"s0": np.where(np.random.default_rng(0).random((15, 3)) < 0.5, inf, costs["s0"])}
    before, after = (Profile.of(made_up(each), kind, "nof") for each in (costs, worse))
    taus = np.geomspace(0.01, 100, 200)
    for label in ("s1", "s2", "s3"):
        assert (after.fractions(label, taus) >= before.fractions(label, taus)).all()


def test_a_crowded_chart_keeps_the_highest_curves_and_says_so(made_up):
    chart = Profile.of(made_up({f"s{k}": [100 - k] for k in range(30)}), "performance", "nof").chart()
    assert [curve.label for curve in chart.panels[0].curves] == [f"s{k}" for k in range(30 - MOST_CURVES, 30)]
    assert "of 30 curves" in chart.title


def cells(table):
    return [heading for _, heading in table.columns[1:]], [[(c.value, c.best) for c in row[1:]] for row in table.rows]


def test_the_tables_read_the_curves_at_round_values_and_mark_a_lead(made_up):
    study = made_up({"a": [100, 100, 100, 100], "b": [100, 150, 1000, inf]})
    headings, (a, b) = cells(Profile.of(study, "performance", "noi").table())
    assert headings == ["1", "1.25", "1.5", "2", "4", "10", "any"]
    assert a == [(1, True)] * 7
    assert b == [(share, False) for share in (0.25, 0.25, 0.5, 0.5, 0.5, 0.75, 0.75)]
    headings, (a, b) = cells(Profile.of(made_up({"a": [0.5, 2], "b": [0.5, 2e9]}), "data", "noi").table())
    assert headings == ["10000", "100000", "1e+06", "1e+07", "1e+08", "1e+09", "1e+10", "any"]
    assert (a[-1], b[-3:]) == ((1, False), [(0.5, False), (1, False), (1, False)])


@pytest.mark.parametrize(
    ("kind", "b", "base", "first", "last"),
    [("performance", 0.6, 2, 1, 2), ("performance", 8, 2, 1, 16), ("data", 8, 10, 0.5, 8)],
)
def test_a_chart_shows_every_step_with_a_little_room(made_up, kind, b, base, first, last):
    axis = Profile.of(made_up({"a": [0.5], "b": [b]}), kind, "noi").chart().panels[0].x
    assert axis.base == base
    assert first / 2 < axis.limits[0] <= first
    assert last < axis.limits[1] < 1.2 * last


def test_a_zero_counts_as_half_the_least_cost_where_costs_are_below_one(made_up):
    assert curves(Profile.of(made_up({"a": [0], "b": [0.01]}), "performance", "noi"))["b"] == [(1, 0), (2, 1)]


def test_a_report_profiles_the_metric_then_the_counts_and_one_time(made_up):
    study = made_up({"a": [1]})
    study.all_runs[["nog", "seconds", "cpu_seconds"]] = 1.0
    assert profiled_metrics(study, "noi", Figures()) == ["noi", "nof", "cpu_seconds"]
    assert profiled_metrics(study, "seconds", Figures()) == ["seconds", "nof", "noi"]
