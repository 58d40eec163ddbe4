"""The five packaged papers against their printed cells."""

from collections import Counter
from pathlib import Path

import pytest

from optbench.config.keys import READINGS
from optbench.config.paper import paper_ids
from optbench.papers.audit import Tally
from optbench.papers.cells import compare_cells, counts
from optbench.papers.publication import read_publication
from optbench.study.plan import studies

PAGES = Path(__file__).parents[2] / "docs" / "papers"


@pytest.mark.parametrize("name", paper_ids())
def test_every_printed_cell_has_a_run_in_every_reading(name, caplog):
    publication = read_publication(name)
    assert not caplog.records
    assert publication.readings == list(READINGS)
    assert publication.claims
    for table in publication.tables:
        for reading, experiment in table.experiments.items():
            planned = {(i.label, str(i.n), a.label) for i in experiment.instances for a in experiment.algorithms}
            cells = table.cells[table.cells["problem"] != "total"]
            unplanned = set(zip(cells["problem"], cells["n"], cells["algorithm"], strict=True)) - planned
            assert {problem for problem, *_ in unplanned} <= publication.paper.readings[reading].missing().keys()


def as_run_cells(name, resources):
    publication = read_publication(name)
    experiments = {
        table.number: table.experiments["as-run"] for table in publication.tables if len(counts(table.cells))
    }
    found = studies(list(experiments.values()), resources)
    return compare_cells(name, publication.cells, dict(zip(experiments, found, strict=True)))


def test_the_as_run_readings_give_the_printed_counts(resources):
    cells = {name: as_run_cells(name, resources) for name in paper_ids()}
    scores = {name: Tally.of(own) for name, own in cells.items()}
    assert [score.total for score in scores.values()] == [320, 480, 144, 240, 147]
    exact = {name: score.within("exact") for name, score in scores.items()}
    assert exact["twopoint"] == 265
    assert exact["selfscaling"] >= 175
    assert sum(exact.values()) == 940
    for name, score in scores.items():
        opening = " ".join((PAGES / f"{name}.md").read_text("utf-8").split("\n## ")[0].split())
        assert f" {exact[name]} of the {score.total} " in opening
    assert scores["pairconj"].within("within-2x") >= 85
    stable = [
        counts(cells["twopoint"]).query("problem == 'beal'"),
        counts(cells["steplength"]).query(
            "(algorithm == 'nssw' and problem in ('dixon', 'recip', 'edger', 'gq1', 'gq2', 'diagonal4', 'diagonal6'))"
            " or (algorithm == 'ssw' and problem in ('gq1', 'gq2', 'diagonal4', 'shallow'))"
        ),
    ]
    assert [list(own["verdict"]) for own in stable] == [["exact"] * 32, ["exact"] * 77]


@pytest.mark.parametrize(
    ("name", "kinds", "example"),
    [
        ("threeterm", {"IMPOSSIBLE": 1, "WRONG_TOTAL": 3}, "NOI is printed as 14165, but its cells add up to 4165"),
        ("pairconj", {"FEW_EVALUATIONS": 11, "WRONG_TOTAL": 1}, "55 iterations with 48 evaluations"),
    ],
)
def test_only_a_paper_that_reproduces_is_judged_by_our_rules(audit, name, kinds, example):
    anomalies = audit(name).anomalies
    assert Counter(each.kind.name for each in anomalies if not each.kind.name.startswith("REPEATED")) == kinds
    assert example in " ".join(each.reason for each in anomalies)
