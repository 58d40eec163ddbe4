import re
from dataclasses import replace
from math import inf

import numpy as np
import pytest
from scipy import stats

from optbench.analysis.judgement import Judgement
from optbench.analysis.pairs import Comparison, Pair
from optbench.analysis.ranking import ranking
from optbench.reports.findings import findings
from optbench.reports.pair_tables import head_to_head, ranking_sentences, records
from optbench.reports.verdicts import conclusion, interval_text, p_text, sentence

BASE = 100.0 + 7 * np.arange(12)
CLEAR = Pair("new", "old", 9, 9, 9, 0, 0, 0.8, 0.8, 0.7, 0.9, None, 9, -1, 0.01, 1.0, 0.01)


@pytest.mark.parametrize(
    ("changes", "doubt", "verdict"),
    [
        ({}, None, "better"),
        ({"p_corrected": 0.0499}, None, "better"),
        ({"p_corrected": 0.05}, "chance", "no evidence"),
        ({"solved": 8}, "failures", "mixed"),
        ({"solved": 10}, None, "better"),
        ({"solved": 95, "baseline_solved": 100}, None, "better"),
        ({"solved": 94, "baseline_solved": 100}, "failures", "mixed"),
        ({"solved": 99, "baseline_solved": 100, "p_solved": 0.049}, "failures", "mixed"),
        ({"solved": 99, "baseline_solved": 100, "p_corrected": 0.9}, "chance", "no evidence"),
        ({"mean_ratio": 1.01}, "mean", "mixed"),
        ({"high": 1.0}, "interval", "mixed"),
        ({"band": (0.8, 1.0)}, "rounding", "mixed"),
        ({"band": (0.7, 0.99)}, None, "better"),
        ({"solved": 19, "p_solved": 0.049, "mean_ratio": 3.0}, None, "better"),
        ({"solved": 19, "p_solved": 0.05, "mean_ratio": 3.0}, "mean", "mixed"),
        ({"p_solved": 0.01, "mean_ratio": 3.0}, "mean", "mixed"),
        ({"p_corrected": 0.9, "solved": 8}, "chance", "mixed"),
        ({"p_corrected": 0.9, "solved": 8, "high": 1.0}, "chance", "no evidence"),
        ({"p_corrected": 0.9, "solved": 10}, "chance", "no evidence"),
        ({"obstacle": "implementation"}, "implementation", "not comparable"),
        ({"obstacle": "stop"}, "stop", "not comparable"),
    ],
)
def test_each_rule_of_the_verdict_at_its_edge_and_in_its_mirror(changes, doubt, verdict):
    pair = replace(CLEAR, **changes)
    mirrored = replace(
        pair, solved=pair.baseline_solved, baseline_solved=pair.solved, side=1, mean_ratio=1 / pair.mean_ratio,
        low=1 / pair.high, high=1 / pair.low, band=pair.band and (1 / pair.band[1], 1 / pair.band[0]),
    )  # fmt: skip
    assert (pair.doubt, pair.verdict) == (doubt, verdict)
    assert (mirrored.doubt, mirrored.verdict) == (doubt, verdict.replace("better", "worse"))


def test_the_proposed_method_is_compared_with_each_rival_and_corrected_for_their_number(made_up):
    study = made_up({"slow": 2 * BASE, "mine": BASE, "fast": BASE / 4, "twin": BASE})
    comparison = Comparison(study, "nof", "mine")
    rows = records(comparison)
    assert list(rows["algorithm"]) == ["mine"] * 3
    assert list(rows["baseline"]) == ["slow", "fast", "twin"]
    assert list(rows["mean_ratio"]) == pytest.approx([0.5, 4, 1])
    assert list(rows["p_corrected"]) == pytest.approx([3 * 2 / 2**12, 3 * 2 / 2**12, 1])
    assert str(conclusion(comparison)) == (
        "When mine is judged by failures and function evaluations, it is better than slow; it is worse than fast; "
        "there is no evidence that it differs from twin."
    )


def test_no_verdict_reads_as_a_contradiction(made_up):
    rng, seen = np.random.default_rng(3), set()
    for _ in range(60):
        new = BASE * rng.lognormal(rng.uniform(-0.4, 0.4), 0.15, 12) * np.where(rng.random(12) < 0.08, 9, 1)
        comparison = Comparison(made_up({"old": BASE, "new": np.where(rng.random(12) < 0.05, inf, new)}), "nof")
        (pair,), shown = comparison.pairs, head_to_head(comparison).rows[-1][-1].text
        text = sentence(comparison, pair)
        assert pair.p_corrected >= 0.05 or "no evidence" not in f"{shown!s} {text!s}"
        assert pair.p_corrected < 0.05 or shown not in ("better", "worse")
        if shown == "no evidence" and not pair.low <= 1 <= pair.high:
            assert re.search("stricter than the interval|too few", str(text))
        seen.add(shown)
    assert seen == {"better", "worse", "mixed", "no evidence"}


def test_a_verdict_on_failures_admits_a_higher_cost(made_up):
    comparison = Comparison(made_up({"old": [*[inf] * 9, *BASE[9:]], "new": 1.5 * BASE}), "nof")
    assert "better than old: it solves more problems (12 against 3, of 12)" in conclusion(comparison)
    assert "although it needs 50% more function evaluations" in conclusion(comparison)


def test_rounding_never_hides_on_which_side_a_figure_lies():
    assert (p_text(0.04999), interval_text(0.8, 0.9996), interval_text(0.8, 1.2)) == (
        "0.049",
        "0.8000 to 0.9996",
        "0.80 to 1.20",
    )


def test_the_mean_ranks_are_friedmans_with_failures_last(made_up):
    costs = np.random.default_rng(0).integers(1, 6, (4, 15)).astype(float)
    costs[costs == 5] = inf
    standings = ranking(Comparison(made_up(dict(zip("abcd", costs, strict=True))), "nof"))
    expected = dict(zip("abcd", stats.rankdata(costs, axis=0).mean(axis=1), strict=True))
    assert {standing.algorithm: standing.mean_rank for standing in standings} == pytest.approx(expected)
    assert [standing.algorithm for standing in standings] == sorted(expected, key=expected.get)


def test_equal_methods_share_a_place_and_a_failure_is_never_the_cheapest(made_up):
    standings = ranking(Comparison(made_up({"a": [2, inf], "b": [1, inf], "c": [1, inf]}), "nof"))
    assert [(s.algorithm, s.place, s.solved, s.cheapest) for s in standings] == [
        ("b", 1, 1, 1),
        ("c", 1, 1, 1),
        ("a", 3, 1, 0),
    ]


def test_a_ranking_that_seems_to_deny_a_verdict_is_explained(made_up):
    """Where mine loses to the rival, six others lie between them."""
    mine = np.array([50.0] * 25 + [120.0] * 5)
    others = {f"o{k}": np.array([200.0] * 25 + [101.0 + k] * 5) for k in range(6)}
    comparison = Comparison(made_up({"mine": mine, "rival": [100.0] * 30, **others}), "nof", "mine")
    assert comparison.pairs[0].verdict == "better"
    assert "for mine against rival the order is not that of the direct comparison" in ranking_sentences(comparison)


def test_a_weighted_metric_can_reverse_a_verdict(made_up):
    study = made_up({"old": BASE, "new": BASE / 2})
    study.all_runs["nog"] = np.where(study.all_runs["algorithm"] == "new", 2, 0.1) * study.all_runs["nof"]
    (pair,) = Comparison(study, "nof+3*nog").pairs
    assert (pair.mean_ratio, pair.verdict) == (pytest.approx(3.5 / 1.3), "worse")


@pytest.fixture
def study_of(read, made_up, write):
    def study_of(algorithms):
        write("def prp(state): return 0.0\n", "own.py")
        algorithms = read(f"{{algorithms: {algorithms}, problems: rosenbrock, dimensions: 2}}").algorithms
        study = made_up({a.label: BASE * (k + 1) for k, a in enumerate(algorithms)}, algorithms=algorithms)
        study.all_runs["seconds"] = study.all_runs["nof"]
        return study

    return study_of


@pytest.mark.parametrize(
    ("algorithms", "proposed"),
    [
        ("[fr, {name: mine, beta: 0.5*prp}, {name: theirs, beta: 0.5*hs, source: Them (2020)}]", "mine"),
        ("[fr, {name: renamed, method: hz}]", None),
        ("[fr, {name: a, beta: 0.5*prp}, {name: b, beta: 0.5*hs}]", None),
        ("[fr, {name: mine, beta: t*prp, t: [1, 2, 3]}]", "mine (t=1)"),
    ],
)
def test_the_authors_method_is_the_only_one_of_their_own(study_of, algorithms, proposed):
    assert Judgement.of(study_of(algorithms), "nof").proposed == proposed


def test_a_rejected_value_is_no_rival_merely_because_it_is_the_first_column(study_of):
    study = study_of("[{name: mine, beta: t*prp, t: [1, 2, 3]}, fr]")
    study.all_runs.loc[study.all_runs["algorithm"] == "mine (t=3)", "nof"] = 1
    (pair,) = Judgement.of(study, "nof").comparison.pairs
    assert (pair.algorithm, pair.baseline) == ("mine (t=3)", "fr")


def test_the_time_of_a_plug_in_gets_no_verdict_against_compiled_code(study_of):
    study = study_of("[prp, fr, {name: plugin, beta: own.py:prp}]")
    assert [pair.verdict for pair in Comparison(study, "nof").pairs] == ["worse", "worse"]
    timed = Comparison(study, "seconds")
    assert [pair.verdict for pair in timed.pairs] == ["worse", "not comparable"]
    assert "plugin calls code in Python at every step, and prp runs as compiled code" in sentence(timed, timed.pairs[1])
    assert any("plugin includes a routine in Python" in finding.fact for finding in findings(timed))
