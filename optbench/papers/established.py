"""Whether the rules of an audit reproduce a table so well that a count can be judged by them."""

import random
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from optbench.config.experiment import Experiment
from optbench.papers.anomalies import Anomaly, AnomalyKind, RunKey, least_evaluations, run_key
from optbench.papers.cells import scored
from optbench.papers.decoys import evidence
from optbench.results.columns import COUNTS

LEAST_RUNS = 6
"""The fewest different runs that must come out exactly. Settings that were chosen for a table can match a few."""
MOST_RUNS = 60
"""The decoys are made for a sample of at most so many runs, which is ample."""
SHARE_FOR_A_PROOF = 2 / 3


class Reproduction:
    """The printed and the measured counts of each run that was done, and is not printed as a failure."""

    def __init__(self, cells: pd.DataFrame) -> None:
        self.runs: dict[RunKey, np.ndarray] = {}
        for cell in scored(cells).itertuples():
            both = self.runs.setdefault(run_key(cell), np.full((2, len(COUNTS)), np.nan))
            both[:, COUNTS.index(cell.metric)] = float(cell.published), cell.number

    def share(self, keys: Collection[RunKey]) -> float:
        """Return the share of these runs' counts that come out exactly."""
        if not keys:
            return 0.0
        printed, measured = np.array([self.runs[key] for key in keys]).swapaxes(0, 1)
        return float((printed == measured).sum() / np.isfinite(printed).sum())

    def beats_chance(self, keys: Collection[RunKey]) -> bool:
        exact = {(key[0], self.runs[key][0].tobytes()) for key in keys if self.share([key]) == 1}
        if len(exact) < LEAST_RUNS:
            return False
        sample = random.Random(0).sample(list(keys), min(len(keys), MOST_RUNS))
        printed, measured = np.array([self.runs[key] for key in sample]).swapaxes(0, 1)
        return evidence([key[0] for key in sample], printed, measured, printed).beats_chance

    def establishes(self, anomaly: Anomaly, experiment: Experiment) -> bool:
        """Tell whether the rest of the table shows that this method ran with the line search that it has here."""
        if experiment.fitted and not experiment.fitted.fits:
            return False
        searches = {algorithm.label: algorithm.recipe.line_search for algorithm in experiment.algorithms}
        if anomaly.algorithm not in searches or not self.runs.keys() >= set(anomaly.runs):
            return False
        rest = [key for key in self.runs if key not in anomaly.runs]
        alike = [key for key in rest if searches.get(key[3]) == searches[anomaly.algorithm]]
        own = [key for key in alike if key[3] == anomaly.algorithm]
        return min(self.share(own), self.share(alike)) >= SHARE_FOR_A_PROOF and self.beats_chance(alike)

    def with_proofs(self, questions: Iterable[Anomaly], experiment: Experiment) -> Iterator[Anomaly]:
        """Turn a question about too few evaluations into a finding, where the line search is established.

        Where our own run has too few as well, the method has another way to count, and there is nothing to ask.
        """
        least = {each.label: least_evaluations(each.recipe) for each in experiment.algorithms}
        for question in questions:
            ours = [self.runs[key][1] for key in question.runs if key in self.runs]
            if not any(nof < least[question.algorithm] * (noi - 1) for noi, nof, _ in ours):
                yield (
                    replace(question, kind=AnomalyKind.IMPOSSIBLE)
                    if self.establishes(question, experiment)
                    else question
                )
