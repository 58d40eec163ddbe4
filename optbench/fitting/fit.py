"""A whole fit: the search, the test against decoys, the other functions, and the audit of the result."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from optbench.config.experiment import Experiment, read
from optbench.core.problem import Vector
from optbench.fitting.fitted_config import fitted_text
from optbench.fitting.other_functions import RowMatch, match_row, missed_rows
from optbench.fitting.printed_runs import (
    PrintedRun,
    affordable,
    cell_count,
    cheapest_first,
    function_of,
    printed_runs,
    sample_of_failures,
    split,
)
from optbench.fitting.scoring import Scorer
from optbench.fitting.search import Alternative, Guess, Search, clear_lead
from optbench.fitting.space import MethodChoices, Space
from optbench.fitting.undecided_rows import DecidedRow, ProblemKeys, decided_rows
from optbench.papers import decoys
from optbench.papers.cells import compare_cells, counts
from optbench.papers.printed import RUN, paper_of, printed_cells
from optbench.papers.published_file import FAILED
from optbench.runs.outcome import Outcome
from optbench.runs.run import Run
from optbench.runs.runner import Resources, Runner, progress_bar
from optbench.study.plan import resolve_plugin_sizes, studies
from optbench.study.study import Study
from optbench.support.errors import InputError
from optbench.tabular.hints import NO_HINTS, Hints

log = logging.getLogger(__name__)

_RUNS_AT_A_TIME = 500
"""The progress line is brought up to date after this many runs."""


@dataclass(frozen=True)
class Fit:
    space: Space
    guess: Guess
    candidates: int
    runs_done: int
    fitted_on: Sequence[PrintedRun]
    held_out: Sequence[PrintedRun]
    evidence: decoys.DecoyTest
    testable: bool
    """The held-out runs are enough to tell a fit from chance."""
    exact: int
    """The best guess's exact counts among the runs that were searched on, both fitted and held out."""
    alternatives: Sequence[tuple[Alternative, int]]
    """With their exact counts, best first. There are none if the guess does not beat chance."""
    missed_rows: dict[str, RowMatch | None]
    decided_rows: list[DecidedRow]
    cells: pd.DataFrame
    """The audit of every printed count under the best guess, from ordinary runs."""
    failures: pd.DataFrame
    """The same for the printed failures, with one row for each run."""


def fit(experiment: Experiment, resources: Resources, hints: Hints = NO_HINTS, other_functions: bool = True) -> Fit:
    with _without_repeated_warnings(), Runner(resources) as runner:
        space = Space(resolve_plugin_sizes(experiment, runner.compute))
        printed = counts(printed_cells(space.experiment, hints))
        everything = printed_runs(space, printed)
        table = [run for run in everything if run.cells]
        failures = sample_of_failures([run for run in everything if not run.cells])
        if not table:
            raise InputError(f"{experiment.path}: the table has no NOI, NOF or NOG of a solved run, so nothing to fit")
        with progress_bar(disable=None, unit=" runs") as progress:
            search = Search(Scorer(space, partial(_compute, runner, progress)), partial(_announce, progress))
            searched = cheapest_first(affordable(table))
            fitted_on, held_out = split(searched)
            guess = search.best(fitted_on)
            measured = search.scorer.measured([(run, guess.of(run.method)) for run in held_out])
            functions, wanted = list(map(function_of, held_out)), _counts(held_out)
            evidence = decoys.evidence(functions, wanted, measured, _counts(searched))
            alternatives: list[tuple[Alternative, int]] = []
            rows: dict[str, RowMatch | None] = {}
            if evidence.beats_chance:
                search.announce("small changes, on all the functions")
                guess, alternatives = search.ranking(search.confirmed(guess, held_out), searched, failures)
                if other_functions:
                    rows = _matches_of_missed_rows(search, guess, searched, table)
            exact = search.exact(guess, searched)

    def run(problems: Sequence[ProblemKeys], alone: bool = True) -> Study:
        text = fitted_text(space, guess, more_problems=problems, only_those=alone)
        with _without_repeated_warnings():
            return studies([read(text, experiment.path, experiment.overrides)], resources)[0].as_printed()

    decided: list[DecidedRow] = []
    if evidence.beats_chance and other_functions and "problems" in experiment.keys and not paper_of(experiment):
        labels = {instance.label for instance in experiment.instances}
        decided = list(decided_rows(printed[~printed["problem"].isin(labels)], run))
    study = run([row.entry for row in decided], alone=False)
    cells = compare_cells(experiment.name, printed, dict.fromkeys(printed["table"], study))
    cells = cells[cells["verdict"] != "not-run"]
    is_failure = cells["published"] == FAILED
    return Fit(
        space=space,
        guess=guess,
        candidates=search.candidates_tried,
        runs_done=search.scorer.runs_done,
        fitted_on=fitted_on,
        held_out=held_out,
        evidence=evidence,
        testable=decoys.evidence(functions, wanted, wanted, _counts(searched)).beats_chance,
        exact=exact,
        alternatives=alternatives,
        missed_rows=rows,
        decided_rows=decided,
        cells=cells[~is_failure],
        failures=cells[is_failure].drop_duplicates(RUN),
    )


def _counts(runs: Sequence[PrintedRun]) -> Vector:
    return np.array([run.counts for run in runs])


def _compute(runner: Runner, progress: "tqdm[Any]", runs: Sequence[Run]) -> list[Outcome]:
    outcomes = []
    for first in range(0, len(runs), _RUNS_AT_A_TIME):
        batch = runs[first : first + _RUNS_AT_A_TIME]
        outcomes += runner.compute(batch)
        progress.update(len(batch))
    return outcomes


def _announce(progress: "tqdm[Any]", stage: str) -> None:
    progress.clear()
    log.info(f"Trying {stage}")


def _matches_of_missed_rows(
    search: Search, guess: Guess, searched: Sequence[PrintedRun], table: Sequence[PrintedRun]
) -> dict[str, RowMatch | None]:
    """Try other functions and starts for each row that the best guess misses."""
    reproduced = [method for method in search.space.methods if _is_reproduced(search, guess, method, searched)]
    matches = {}
    for label, row in missed_rows(search.scorer, guess, [run for run in table if run.method in reproduced]).items():
        search.announce(f"other functions and starts for {label}")
        matches[label] = match_row(search.scorer, guess, row)
    return matches


def _is_reproduced(search: Search, guess: Guess, method: MethodChoices, runs: Sequence[PrintedRun]) -> bool:
    """Only the misses of a method that is right elsewhere in the table can be blamed on a row."""
    own = [run for run in runs if run.method is method]
    return bool(own) and search.exact(guess, own) >= max(clear_lead(own), cell_count(own) / 3)


@contextmanager
def _without_repeated_warnings() -> Iterator[None]:
    """The config's warnings were given when it was read. Each of its variants would give them again."""
    logger = logging.getLogger("optbench.config")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)
