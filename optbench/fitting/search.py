"""The search for the settings with the most exact counts. Candidates race, and hopeless ones are dropped early.

1. Every combination of the first choices races on the cheapest runs, with the same settings for all methods. Those
   that give one of the first runs exactly go ahead, and the others are spared if one of them does well.
2. The winner climbs: it races against all that differ from it in one setting, until none is better.
3. A method that is still far from its printed counts is searched alone. It keeps settings of its own only where they
   gain it a clear lead, since papers often take their rivals from other programs.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from optbench.fitting.printed_runs import PrintedRun, cell_count, cheapest_first
from optbench.fitting.scoring import Score, Scorer
from optbench.fitting.space import STOP, Candidate, MethodChoices
from optbench.fitting.unknowns import TABLE_WIDE

CLEAR_LEAD = 3
"""A lead of this many whole runs is not luck. An entrant that is so far behind is dropped."""

PATIENCE = 5
"""After this many runs only the best third goes on after each run, even if no entrant has such a lead."""

SMALL_FIELD = 8
"""The field is never cut below this size."""

SURE = 0.75
"""An entrant with this share of the counts is the right one, or so near it that a climb gets there."""

BATCH = 32
"""A small field meets several runs at a time, about this many pairs, which keeps all the workers busy."""

ScoreAll = Callable[[list[tuple[PrintedRun, int]]], list[Score]]
"""Scores each pair of a printed run and the number of an entrant."""


class RankedCandidate(NamedTuple):
    entrant: int
    variant: int
    """The place of its best score, where a run gives an entrant several."""
    exact: int
    finished: bool
    """It met all the runs."""


def clear_lead(runs: Sequence[PrintedRun]) -> float:
    """Return CLEAR_LEAD as a number of counts."""
    return CLEAR_LEAD * cell_count(runs) / max(len(runs), 1)


def race(
    entrants: int, runs: Sequence[PrintedRun], score: ScoreAll, to_reach: int | None = None
) -> list[RankedCandidate]:
    """Rank the entrants by exact counts: those that finish, and then the others, the last to be dropped first.

    Of equals, the entrant with the lower number is ahead. An entrant that can no longer get `to_reach` is dropped.
    """
    lead, left = clear_lead(runs), cell_count(runs)
    alive = np.arange(entrants)
    dropped: list[RankedCandidate] = []
    exact = distance = np.zeros((entrants, 1))
    met = 0
    while met < len(runs) and len(alive):
        batch = runs[met : met + max(1, BATCH // len(alive))]
        scores = score([(run, entrant) for entrant in alive.tolist() for run in batch])
        shape = len(alive), len(batch), -1
        exact = exact + np.array([one.exact for one in scores]).reshape(shape).sum(axis=1)
        distance = distance + np.array([one.distance for one in scores]).reshape(shape).sum(axis=1)
        met += len(batch)
        left -= cell_count(batch)
        if met == len(runs):
            break
        best = exact.max(axis=1)
        keep = best > best.max() - lead
        if to_reach is not None:
            keep &= best + left >= to_reach
        if best.max() >= lead or met >= PATIENCE:
            order = np.lexsort((distance.min(axis=1), -best))
            behind = order[max(SMALL_FIELD, len(alive) // 3) :]
            tied_for_a_real_lead = (best[behind] == best.max()) & (best.max() >= lead)
            keep[behind[~tied_for_a_real_lead]] = False
        dropped = _standings(alive[~keep], exact[~keep], finished=False) + dropped
        alive, exact, distance = alive[keep], exact[keep], distance[keep]
    return _standings(alive, exact, finished=True) + dropped


def _sure_leaders(entrants: int, runs: Sequence[PrintedRun], score: ScoreAll) -> list[RankedCandidate]:
    """Race only those that give one of the first runs exactly. Return any that then give most of the counts."""
    most = math.ceil(SURE * cell_count(runs))

    def finishers(field: list[int]) -> list[RankedCandidate]:
        standings = race(len(field), runs, lambda pairs: score([(run, field[k]) for run, k in pairs]), most)
        return [own._replace(entrant=field[own.entrant]) for own in standings if own.finished and own.exact >= most]

    for run in runs[:CLEAR_LEAD]:
        scores = score([(run, entrant) for entrant in range(entrants)])
        if found := finishers([entrant for entrant, own in enumerate(scores) if own.exact.max() == run.cells]):
            return found
    return []


def _standings(entrants: np.ndarray, exact: np.ndarray, finished: bool) -> list[RankedCandidate]:
    rows = zip(entrants.tolist(), exact.argmax(axis=1).tolist(), exact.max(axis=1).tolist(), strict=True)
    standings = [RankedCandidate(entrant, variant, int(best), finished) for entrant, variant, best in rows]
    return sorted(standings, key=lambda standing: -standing.exact)


OPENING_RUNS = 16
"""The combinations race on this many runs, with every stop and offset. The leaders then go on with their best."""

RUNNERS_UP = 3


class Departure(NamedTuple):
    """A setting in which one method differs from the others."""

    method: MethodChoices
    setting: int
    choice: int


@dataclass(frozen=True)
class Guess:
    """The settings of a whole table."""

    shared: Candidate
    departures: tuple[Departure, ...] = ()

    def of(self, method: MethodChoices) -> Candidate:
        candidate = self.shared
        for departure in self.departures:
            if departure.method is method:
                candidate = _changed(candidate, departure.setting, departure.choice)
        return candidate

    def without(self, method: MethodChoices) -> "Guess":
        return replace(self, departures=tuple(d for d in self.departures if d.method is not method))


class Alternative(NamedTuple):
    """The best guess with one setting changed."""

    guess: Guess
    setting: int
    choice: int
    method: MethodChoices | None
    """The method that the change is for, or None if it is to the shared settings."""


class Search:
    def __init__(self, scorer: Scorer, announce: Callable[[str], None]) -> None:
        self.scorer, self.space, self.announce = scorer, scorer.space, announce
        self._table_wide = [k for k, setting in enumerate(self.space.settings) if setting.name in TABLE_WIDE]
        self._combinations_tried = 0
        self._changes_tried: set[Guess] = set()

    @property
    def candidates_tried(self) -> int:
        return self._combinations_tried + len(self._changes_tried)

    def best(self, runs: Sequence[PrintedRun]) -> Guess:
        self.announce("the same settings for all methods")
        guess = self._climb(self._opening(runs, {}), runs)
        methods = _methods(runs)
        if len(methods) == 1:
            return guess
        alone = {method: self._best_alone(guess, _of(method, runs)) for method in methods}
        guess = self._winner([guess, *(own for own in alone.values() if own != guess)], runs)
        for method, own in alone.items():
            guess = replace(guess, departures=guess.departures + self._departures(guess, own, _of(method, runs)))
        return self._climb(guess, runs)

    def confirmed(self, guess: Guess, held_out: Sequence[PrintedRun]) -> Guess:
        """Take back the departures of each method that they do not help on the held-out functions."""
        for method in dict.fromkeys(departure.method for departure in guess.departures):
            own = _of(method, held_out)
            if own and self.exact(guess, own) <= self.exact(guess.without(method), own):
                guess = guess.without(method)
        return guess

    def ranking(
        self, guess: Guess, runs: Sequence[PrintedRun], failures: Sequence[PrintedRun]
    ) -> tuple[Guess, list[tuple[Alternative, int]]]:
        """Climb to the best guess. Return it with the changes that have as many exact counts, and the next best."""
        while True:
            alternatives = list(self._alternatives(guess, _methods(runs)))
            exact = self.exact(guess, runs)
            standings = self._race([alternative.guess for alternative in alternatives], runs, exact)
            as_good = sum(standing.finished and standing.exact >= exact for standing in standings)
            shown = [alternatives[standing.entrant] for standing in standings[: as_good + RUNNERS_UP]]
            scored = [(alternative, self.exact(alternative.guess, runs)) for alternative in shown]
            guesses = [(guess, exact), *((alternative.guess, own) for alternative, own in scored)]
            most = max(own for _, own in guesses)
            best = self._tie_winner([one for one, own in guesses if own == most], failures)
            if best == guess:
                return guess, sorted(scored, key=lambda pair: -pair[1])
            guess = best

    def _tie_winner(self, guesses: Sequence[Guess], failures: Sequence[PrintedRun]) -> Guess:
        """Return the guess that repeats the most of the printed failures, and of those the most usual."""
        repeated = {}
        for guess in sorted(guesses, key=_oddness):
            counts = self.scorer.measured([(run, guess.of(run.method)) for run in failures])
            repeated[guess] = sum(math.isinf(noi) for noi in counts[:, 0])
            if repeated[guess] == len(failures):
                break
        return max(repeated, key=repeated.__getitem__)

    def exact(self, guess: Guess, runs: Sequence[PrintedRun]) -> int:
        return int(sum(score.exact[0] for score in self.scorer.scores([(run, guess.of(run.method)) for run in runs])))

    def _opening(self, runs: Sequence[PrintedRun], fixed: dict[int, int]) -> Guess:
        """Race every combination of the first choices. `fixed` gives the choice of the settings that must not vary."""
        methods = _methods(runs)
        paths = self.space.combinations(methods, fixed)
        stops, offsets = self.space.first_choices(methods)[STOP:]
        endings = [(stop, offset) for stop in stops for offset in offsets]
        self._combinations_tried += len(paths) * len(endings)

        def score(pairs: list[tuple[PrintedRun, int]]) -> list[Score]:
            return self.scorer.scores_of_paths([(run, paths[entrant]) for run, entrant in pairs], stops, offsets)

        variety = {method: len(set(map(method.normal, paths))) for method in methods}
        first = list(runs[:OPENING_RUNS])
        first.insert(0, first.pop(first.index(min(first, key=lambda run: variety[run.method]))))  # all must meet it
        leaders = (_sure_leaders(len(paths), first, score) or race(len(paths), first, score))[:SMALL_FIELD]
        return self._winner([Guess(paths[leader.entrant] + endings[leader.variant]) for leader in leaders], runs)

    def _climb(self, guess: Guess, runs: Sequence[PrintedRun], fixed: Sequence[int] = ()) -> Guess:
        """Change one setting at a time, for as long as that gains exact counts."""
        while (exact := self.exact(guess, runs)) < cell_count(runs):
            rivals = [one.guess for one in self._alternatives(guess, _methods(runs)) if one.setting not in fixed]
            standings = self._race(rivals, runs, exact + 1)
            if not standings or standings[0].exact <= exact:
                break
            guess = rivals[standings[0].entrant]
        return guess

    def _best_alone(self, guess: Guess, runs: Sequence[PrintedRun]) -> Guess:
        """Search the settings of one method, unless it has too few misses to gain a clear lead."""
        if cell_count(runs) - self.exact(guess, runs) < clear_lead(runs):
            return guess
        self.announce(f"{runs[0].method.label} alone")
        guess = self._climb(guess, runs, self._table_wide)
        if 2 * self.exact(guess, runs) < cell_count(runs):
            opening = self._opening(runs, {setting: guess.shared[setting] for setting in self._table_wide})
            guess = self._winner([guess, self._climb(opening, runs, self._table_wide)], runs)
        return guess

    def _departures(self, guess: Guess, own: Guess, runs: Sequence[PrintedRun]) -> tuple[Departure, ...]:
        """Return the fewest changes to the shared settings that keep a method's gain, if that is a clear lead."""
        method, best, candidate = runs[0].method, self.exact(own, runs), own.shared
        for setting, choice in enumerate(guess.shared):
            plainer = _changed(candidate, setting, choice)
            if self.exact(Guess(plainer), runs) >= best - runs[0].cells:
                candidate = plainer
        if self.exact(Guess(candidate), runs) - self.exact(guess, runs) < clear_lead(runs):
            return ()
        return tuple(Departure(method, k, choice) for k, choice in enumerate(candidate) if choice != guess.shared[k])

    def _alternatives(self, guess: Guess, methods: Sequence[MethodChoices]) -> Iterator[Alternative]:
        for setting in range(len(guess.shared)):
            departed = [d.method for d in guess.departures if d.setting == setting]
            sharing = [method for method in methods if method not in departed]
            for choice in self._other_choices(setting, guess, sharing):
                yield Alternative(replace(guess, shared=_changed(guess.shared, setting, choice)), setting, choice, None)
        for old in guess.departures:
            for choice in self._other_choices(old.setting, guess, [old.method]):
                departures = tuple(d._replace(choice=choice) if d == old else d for d in guess.departures)
                yield Alternative(replace(guess, departures=departures), old.setting, choice, old.method)

    def _other_choices(self, setting: int, guess: Guess, methods: Sequence[MethodChoices]) -> list[int]:
        now = [(method, guess.of(method)) for method in methods]
        return [
            choice
            for choice in self.space.choices(setting, methods)
            if any(method.normal(_changed(own, setting, choice)) != method.normal(own) for method, own in now)
        ]

    def _winner(self, guesses: Sequence[Guess], runs: Sequence[PrintedRun]) -> Guess:
        return guesses[self._race(guesses, runs)[0].entrant]

    def _race(
        self, guesses: Sequence[Guess], runs: Sequence[PrintedRun], to_reach: int | None = None
    ) -> list[RankedCandidate]:
        def score(pairs: list[tuple[PrintedRun, int]]) -> list[Score]:
            return self.scorer.scores([(run, guesses[entrant].of(run.method)) for run, entrant in pairs])

        self._changes_tried.update(guess for guess in guesses if self._is_outside_the_openings(guess))
        return race(len(guesses), runs, score, to_reach)

    def _is_outside_the_openings(self, guess: Guess) -> bool:
        chosen = zip(self.space.settings, guess.shared, strict=True)
        return bool(guess.departures) or any(setting.choices[choice].later for setting, choice in chosen)


def _changed(candidate: Candidate, setting: int, choice: int) -> Candidate:
    return (*candidate[:setting], choice, *candidate[setting + 1 :])


def _oddness(guess: Guess) -> int:
    """The choices of a setting are listed with the most usual first."""
    return sum(guess.shared) + sum(departure.choice for departure in guess.departures)


def _methods(runs: Sequence[PrintedRun]) -> list[MethodChoices]:
    return list(dict.fromkeys(run.method for run in runs))


def _of(method: MethodChoices, runs: Sequence[PrintedRun]) -> list[PrintedRun]:
    return cheapest_first(run for run in runs if run.method is method)
