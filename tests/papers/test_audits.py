"""The five packaged papers against their printed cells."""

from pathlib import Path

import pandas as pd
import pytest

from optbench.config.keys import READINGS
from optbench.config.paper import paper_ids
from optbench.papers.audit import Tally
from optbench.papers.cells import compare_cells, counts
from optbench.papers.contradictions import too_few_evaluations, wrong_totals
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
    ("name", "impossible", "totals", "example"),
    [
        ("twopoint", 0, 15, "NOF is printed as 1640, but its cells add up to 1840"),
        ("threeterm", 1, 3, "NOI is printed as 14165, but its cells add up to 4165"),
        ("pairconj", 11, 1, "55 iterations with 48 evaluations"),
        ("selfscaling", 0, 2, "printed as 83.88, but the cells give 83.91"),
        ("steplength", 0, 0, ""),  # its 94.73 for 94.72 is one in the last digit
    ],
)
def test_the_proofs_find_the_known_faults_and_no_others(name, impossible, totals, example):
    publication = read_publication(name)
    no_runs, runs, sums = pd.DataFrame(), [], []
    for table in publication.tables:
        runs += too_few_evaluations(table.number, table.cells, table.experiments["as-run"], no_runs)
        sums += wrong_totals(table.number, table.cells, table.experiments["as-run"], publication.cells)
    assert (len(runs), len(sums)) == (impossible, totals)
    assert example in " ".join(found.reason for found in runs + sums)


def test_the_suspect_runs_of_pairconj_are_the_three_known_pairs(audit):
    suspect = [found for found in audit("pairconj").contradictions if found.kind == "suspect"]
    assert {(found.problem, found.algorithm, found.sizes) for found in suspect} == {
        ("powell", "new", (100, 1000)),
        ("rosen", "new", (100, 1000)),
        ("cubic", "standard", (100, 1000)),
    }
