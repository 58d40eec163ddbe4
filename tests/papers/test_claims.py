import math

import pandas as pd
import pytest

from optbench.papers.claims import CheckedClaim, Claim, Evidence, measure


def runs(**costs):
    """One problem at the sizes 1, 2, ...; None is a failure."""
    rows = [("p", n, "", name, nof, nof is not None) for name, own in costs.items() for n, nof in enumerate(own, 1)]
    return pd.DataFrame(rows, columns=["problem", "n", "start", "algorithm", "nof", "counted"]).assign(noi=math.nan)


def claim(**keys):
    return Claim("", "new", **{"against": ("old",), **keys})


def test_a_saving_is_against_the_strongest_rival_and_the_weakest_size():
    table, rivals = runs(new=[50, 90], weak=[400, 400], strong=[100, 100]), ("weak", "strong")
    assert measure(claim(against=rivals), table) == Evidence(30, 0, True)
    assert measure(claim(against=rivals, at_each_size=True), table) == Evidence(10, 0, True)
    assert measure(claim(against=rivals, dimensions=(1,)), table) == Evidence(50, 0, True)


@pytest.mark.parametrize(
    ("stated", "cost", "holds"),
    [
        *((50, 5549, True), (50, 5551, False)),  # nine tenths of 50, less half a point, is a saving of 44.5
        *((10, 9149, True), (10, 9151, False)),
        *((None, 9500, True), (None, 9501, False)),
    ],
)
def test_a_saving_holds_from_nine_tenths_of_its_figure_less_half_a_point(stated, cost, holds):
    assert measure(claim(stated=stated), runs(new=[cost], old=[10_000])).holds == holds


def test_a_saving_bought_with_failures_does_not_hold():
    table = runs(new=[10, None], old=[100, 100], worse=[100, None])
    assert measure(claim(), table) == Evidence(90, 1, False)
    assert measure(claim(against=("worse",)), table) == Evidence(90, 0, True)
    assert measure(claim(against=("old", "worse")), table) == Evidence(90, 1, False)
    assert measure(Claim("", "new", measure="solved", stated=100), table) == Evidence(50, 0, False)
    assert measure(Claim("", "new", measure="solved", stated=50), table) == Evidence(50, 0, True)
    assert measure(Claim("", "old", measure="failed"), table) == Evidence(0, 0, False)


def test_a_failure_on_a_case_that_the_rival_did_not_run_is_not_held_against_a_method():
    assert measure(claim(), runs(new=[10, None], old=[100])) == Evidence(90, 0, True)


def test_runs_that_lack_the_rival_the_problem_or_the_count_are_no_evidence():
    table = runs(new=[1], old=[2])
    for absent in claim(against=("other",)), claim(problems=("q",)), claim(metric="noi"):
        assert measure(absent, table) is None


def test_only_agreement_of_all_three_is_called_holding():
    yes, no = Evidence(9, 0, True), Evidence(0, 0, False)
    verdicts = [CheckedClaim(claim(), a, b, c).verdict for a in (yes, no) for b in (yes, no) for c in (yes, no)]
    assert (len(set(verdicts)), verdicts[0], verdicts[-1]) == (8, "holds", "does not hold")
    assert CheckedClaim(claim(), yes, yes, no).verdict == "reproduces, but not on equal terms"
    assert CheckedClaim(claim(), yes, yes, None).verdict == "reproduces"
    assert CheckedClaim(claim(), yes, no, None).verdict == "holds in print only"
    assert CheckedClaim(claim(), None, None, no).verdict == "not in the tables; does not hold on equal terms"
    assert CheckedClaim(claim(stated=17), yes, Evidence(12, 0, False), no).verdict.startswith("smaller as run")


def test_a_run_that_stops_at_a_limit_counts_as_run_if_the_paper_counts_it_but_never_on_equal_terms(audit, paper):
    subject = paper(
        paper_yaml="""
        readings:
          as-run: &rules {algorithms: [{name: new, method: sd, stop: {iterations: 2}}, {name: old, method: prp+}]}
          fair: *rules
        """,
        table1_yaml="{paper: mine, problems: rosenbrock, dimensions: 2, layout: {capped: counted}}",
        published_csv="problem,algorithm,metric,value\nrosenbrock,new,noi,2\nrosenbrock,old,noi,20",
        claims_yaml="- {claim: New saves, algorithm: New, against: old, metric: noi}",
    )
    (finding,) = audit(subject).claims
    assert finding.printed == Evidence(90, 0, True)
    assert finding.as_run.holds
    assert (finding.fair.extra_failures, finding.fair.holds) == (1, False)
    assert math.isnan(finding.fair.percent)
    paper(table1_yaml="{paper: mine, problems: rosenbrock, dimensions: 2}")
    assert not audit(subject).claims[0].as_run.holds
