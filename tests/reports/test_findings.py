from dataclasses import replace
from pathlib import Path

import pytest

from optbench.analysis.pairs import Comparison
from optbench.config.experiment import Overrides, load
from optbench.reports.findings import findings
from optbench.results.layout import Layout
from optbench.study.imported import read_study
from optbench.tabular.hints import Hints


def warnings(comparison):
    return [str(finding.warning) for finding in findings(comparison)]


@pytest.fixture
def of_file(write):
    def of_file(text, metric="nof", **changes):
        study = read_study(Path(write(text, "runs.csv")), None, Hints.of([("gap", "none")]))
        unknown_terms, *others = warnings(Comparison(replace(study, **changes), metric))
        assert "does not show whether" in unknown_terms
        return others

    return of_file


@pytest.fixture
def of_settings(write, made_up):
    def of_settings(own):
        config = write(f"{{algorithms: [fr, {{name: new, {own}}}], problems: rosenbrock, dimensions: 2}}")
        algorithms = load(Path(config), Overrides()).algorithms
        return warnings(Comparison(made_up({"fr": [5], "new": [5]}, algorithms=algorithms), "nof"))

    return of_settings


def test_equal_terms_raise_nothing(of_settings):
    assert of_settings("method: dy") == []


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ("line_search: armijo", ["differ in their line search", "strong Wolfe for fr; Armijo for new"]),
        ("line_search: {c2: 0.45}", ["differ in the settings of their line search", "(c2 = 0.45) for new"]),
        ("restart: {name: powell, threshold: 0.7}", ["restart rule", "Powell (threshold = 0.7) for new"]),
        ("stop: {gradient: 1e-3}", ["differ in their stopping rule", "'gradient' is 1e-5 for fr; 1e-3 for new"]),
    ],
)
def test_unequal_terms_are_named(of_settings, own, words):
    (caution,) = of_settings(f"method: fr, {own}")
    assert [word for word in words if word not in caution] == []


def test_one_function_that_carries_a_gain_is_named_with_all_its_sizes(of_file):
    (caution,) = of_file("problem,n,old,new\na,2,100,110\nb,2,100,110\nc,2,410,10\nc,4,410,10\nd,2,80,20\ne,2,520,52\n")
    assert "One function, c, accounts for over half of the saving" in caution
    assert "from 0.19 to 0.36 for new" in caution  # 310/1600, then 290/780


@pytest.mark.parametrize("heading", ["problem,old,new", "problem,new,old"])
def test_a_function_that_is_only_large_does_not_carry_a_gain_or_loss(of_file, heading):
    assert of_file(f"{heading}\na,1200,600\nb,100,20\nc,100,20\n", baseline="old") == []


def test_a_gain_that_is_spread_raises_nothing(of_file):
    assert of_file("problem,old,new\na,100,50\nb,120,60\nc,90,45\n") == []


def test_capped_runs_are_named_with_their_effect(of_file):
    text = """
        problem,algorithm,status,nof
        a,old,converged,50
        a,new,converged,50
        b,old,iteration-limit,950
        b,new,converged,50
    """
    (caution,) = of_file(text)
    assert "1 run stopped at a limit, unsolved (1 of old)" in caution
    assert "from 1.00 to 0.10 for new" in caution
    assert "tables add these runs" not in caution
    assert "tables add these runs" in of_file(text, layout=Layout(capped="counted"))[0]


def test_different_minima_are_told_from_rounding_and_from_failures(of_file):
    (caution,) = of_file("""
        problem,algorithm,solved,nof,f
        near,old,true,10,1e-9
        near,new,true,10,3e-5
        large,old,true,10,1000000.1
        large,new,true,10,1000000.2
        failed,old,true,10,0
        failed,new,false,10,99
        roth,old,true,10,0
        roth,new,true,10,48.98
    """)
    assert caution.endswith("new on roth, with 48.98 against 0.")


def test_brief_timings_are_doubted(of_file):
    (caution,) = of_file("problem,old time,new time\na,0.0002,0.0002\nb,1,1\n", "seconds")
    assert caution.startswith("2 runs took under 1 ms")
