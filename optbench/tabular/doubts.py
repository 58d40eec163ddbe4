"""Questions about runs that a table shows as solved, but that may not be."""

import math
from collections.abc import Iterator

import pandas as pd

from optbench.core.result import SOLVED
from optbench.results.columns import CASE, COSTS, COUNTS, TIMES
from optbench.support.wording import listed
from optbench.tabular import vocabulary
from optbench.tabular.cells import MARKED
from optbench.tabular.grid import UNSAVED
from optbench.tabular.hints import Answer, Question, answer
from optbench.tabular.outcomes import CONVERGED, EMPTY, MISSING, Outcomes, number
from optbench.tabular.runs import UNKNOWN
from optbench.tabular.vocabulary import noun

LARGE = 1e-2
"""No usual stopping rule accepts a gradient norm above this, nor leaves f so far above its least, times 1 + |least|."""
MISSING_ANSWERS = (answer("failures", ("missing", "fail")), answer("leave their problems out", ("missing", "skip")))
_MOST_WORDS = 12
_MINUTES = (60, 120, 300, 600, 1800, 3600, 7200)


def about_outcomes(outcomes: Outcomes) -> list[Question]:
    """Ask what has to be known before any use of the runs."""
    return [*_about_words(outcomes), *_about_columns(outcomes), *_about_limits(outcomes), *_about_cells(outcomes)]


def _question(outcomes: Outcomes, runs: pd.Series, text: str, *answers: Answer) -> Question:
    first = outcomes.runs[int(runs.to_numpy().argmax())]
    return Question(f"{first.place}: {text} That is so for {outcomes.whose(runs)}, such as {first.key}.", answers)


def _about_words(outcomes: Outcomes) -> Iterator[Question]:
    if unknown := [word for word, _ in outcomes.words.most_common() if not vocabulary.status(word)]:
        known = [word for word in outcomes.words if vocabulary.status(word) in SOLVED]
        answers = [answer(f"'{word}' does", ("solved", ",".join([*known, word]))) for word in unknown[:_MOST_WORDS]]
        answers.insert(0 if known else len(answers), answer("none of them", ("solved", ",".join(known) or "none")))
        for roles in {outcomes.runs[0].roles} if not known else ():
            answers += [
                answer("it is no outcome", roles.say(own, "ignore")) for own in roles.values if "status" in own.roles
            ][:1]
        place = next(run.place for run in outcomes.runs if unknown[0] in (*run.cells.values(), EMPTY) or not known)
        words = listed(map(repr, unknown), _MOST_WORDS)
        yield Question(f"{place}: Which of these outcomes mean success: {words}?", answers, several=True)


def _about_columns(outcomes: Outcomes) -> list[Question]:
    """A column with no role matters if it tells the runs on one problem apart, and looks like an outcome or a norm."""
    as_outcomes, as_norms = list[Question](), list[Question]()
    runs, frame, untold = outcomes.runs, outcomes.frame, outcomes.solved & ~outcomes.is_told
    for role in sorted(role for role in outcomes.present if role.startswith(UNKNOWN)) if untold.any() else ():
        heading = role.removeprefix(UNKNOWN)
        owners = {(run.roles, run.key.algorithm) for run in runs if role in run.cells}
        tables = {roles for roles, _ in owners if any(own.heading == heading and not own.name for own in roles.others)}
        has_it = pd.Series([run.roles in tables or (run.roles, run.key.algorithm) in owners for run in runs])
        cells = pd.Series([run.cells.get(role, EMPTY) for run in runs])[untold & has_it]
        if vocabulary.LIKE_A_LIMIT.search(heading) and not outcomes.hints.caps:
            as_outcomes += _about_a_column_of_limits(outcomes, heading, cells)
        by_case = cells.groupby([frame[key] for key in CASE])
        if cells.nunique() < 2 or (by_case.nunique().max() == 1 and by_case.size().max() > 1):
            continue
        describes_solvers = cells.groupby(frame["algorithm"]).nunique().max() == 1
        examples = listed([cell[:40] for cell in cells.unique()[:4]])
        text = f"{runs[cells.index[0]].roles.table.place}: Does '{heading}' ({examples}) show which runs were solved?"
        no = answer("no", ("column", f"{heading}=ignore"))
        if answers := _as_an_outcome(heading, cells, describes_solvers):
            as_outcomes.append(Question(text, [*answers, no]))
        elif answers := _as_a_last_value(heading, cells, frame):
            as_norms.append(Question(text, [*answers, no]))
    return as_outcomes or as_norms


def _about_a_column_of_limits(outcomes: Outcomes, heading: str, cells: pd.Series) -> Iterator[Question]:
    reached = outcomes.frame[list(COSTS)].eq(cells.map(number), axis=0).any(axis=1)
    if reached.any():
        failed = answer("they failed", *(("cap", limit) for limit in cells[reached].unique()))
        text = f"Did the runs fail that reach their '{heading}'?"
        yield _question(outcomes, reached, text, failed, answer("they were solved", ("cap", "none")))


def _as_an_outcome(heading: str, cells: pd.Series, describes_solvers: bool) -> list[Answer]:
    words, numbers = list(cells.value_counts().index), cells.str.rstrip("% ").map(number)
    is_headed_so, are_few = bool(vocabulary.LIKE_AN_OUTCOME.search(heading)), len(words) <= _MOST_WORDS
    is_binary = set(numbers) <= {0, 1}
    choices = {f"'{word[:60]}' means success": word for word in words[:_MOST_WORDS]}
    if (numbers >= 0).all() and vocabulary.LIKE_SUCCESS.search(heading) and not is_binary:
        choices = {"a run is solved if it is above 0": ">0", f"only if it is {numbers.max():g}": f">={numbers.max():g}"}
    elif numbers.notna().any():
        if not are_few or (numbers.dropna() % 1).any() or not (is_headed_so or is_binary):
            return []
    else:
        are_classes = are_few and EMPTY not in words and len(words) < len(cells) and not describes_solvers
        if not (is_headed_so or are_classes or any(map(vocabulary.status, words))):
            return []
    return [answer(meaning, ("column", f"{heading}=solved"), ("solved", word)) for meaning, word in choices.items()]


def _as_a_last_value(heading: str, cells: pd.Series, frame: pd.DataFrame) -> list[Answer]:
    """Look for a problem on which one run ends at almost 0 and another far above it, and for marks among numbers."""
    numbers = cells.map(number).abs()
    if not (numbers % 1 > 0).any():
        return []
    by_case = numbers.mask(cells.str.casefold().isin(["nan", "inf"]), math.inf).groupby([frame[key] for key in CASE])
    as_f = "column", f"{heading}=f"
    if ((by_case.min() < 1e-4) & (by_case.max() > LARGE) & (by_case.max() > 1e3 * by_case.min())).any():
        as_norm = "column", f"{heading}=gnorm"
        return [
            answer("it is the norm of g or F, and a large one is a failure", as_norm, ("tolerance", f"{LARGE:g}")),
            answer("it is f, and one far above the least is a failure", as_f, ("gap", f"{LARGE:g}")),
        ]
    marks = cells[cells.map(vocabulary.is_mark)]
    return [answer(f"'{mark}' there is a failure", as_f, ("gap", "none")) for mark in marks[:1]]


def _about_limits(outcomes: Outcomes) -> Iterator[Question]:
    frame, limits = outcomes.frame, {}
    untold = left = outcomes.solved & ~outcomes.is_told
    for cost in () if outcomes.hints.caps else COSTS:
        if limit := _limit(frame.loc[left, cost].dropna(), frame["problem"], cost in TIMES):
            limits[cost], left = f"{limit:.15g}", left & ~(frame[cost] >= limit)
    if limits:
        reached = listed(f"{noun(cost)} {limit}" for cost, limit in limits.items())
        failed = answer("they failed", *(("cap", limit) for limit in limits.values()))
        text = f"Did the runs fail that end at {reached}, which looks like a limit?"
        yield _question(outcomes, untold & ~left, text, failed, answer("they were solved", ("cap", "none")))


def _limit(costs: pd.Series, problems: pd.Series, is_time: bool) -> float | None:
    """Return the cost at which some runs seem to have been stopped: a round one, or a large one that repeats."""
    if costs.nunique() < 2:
        return None
    top = costs.max()
    scale = 10 ** math.floor(math.log10(top + 1))
    for limit in (*(digit * scale for digit in (1, 1.5, 2, 2.5, 3, 5)), *_MINUTES * is_time):
        near = costs[costs >= limit - 1]
        is_reached = abs(top - limit) <= 1 and (limit >= 500 or (limit >= 50 and (costs == top).sum() > 1))
        is_just_passed = limit >= 1000 and top <= 1.01 * limit + 1 and problems[near.index].nunique() > 2
        if is_reached or is_just_passed:
            return float(near.min())
    if top >= max(1e6, 1e3 * costs[costs < top].max()):  # such as the largest whole number of a computer
        return float(top)
    large = costs[costs >= top / 2]
    for cost, count in problems[large.index].groupby(large).nunique().loc[lambda counts: counts > 1].items():
        is_round = cost >= 50 and any(each % 10 ** int(math.log10(each)) == 0 for each in (cost - 1, cost, cost + 1))
        stands_out = cost == top >= 10 and (is_round or top >= 2 * costs[costs < top].max())
        if stands_out or (count > 2 and cost >= 100 and (cost == top or cost % (scale / 10) == 0)):
            return float(cost)
    return None


def _about_cells(outcomes: Outcomes) -> Iterator[Question]:
    if outcomes.unreadable and not outcomes.hints.missing:
        cell = next(iter(outcomes.unreadable.values()))
        cause = f"The cost '{cell[:40]}' is no number that a run can have. Correct it"
        if (cells := list(dict.fromkeys(repr(own[:40]) for own in outcomes.unreadable.values())))[1:]:
            cause = f"The costs {listed(cells, 4)} are no numbers that a run can have. Correct them"
        if cell == UNSAVED:
            cause = "A cost is a formula with no saved value. Open the workbook and save it"
        runs = pd.Series(outcomes.frame.index.isin(outcomes.unreadable))
        marked = None if outcomes.is_told.any() else MARKED.fullmatch(cell)
        solved = [answer("solved; the mark is only a remark", ("solved", marked[2]))] if marked else []
        yield _question(outcomes, runs, f"{cause}, or say what such runs are.", *solved, *MISSING_ANSWERS)


def about_last_points(outcomes: Outcomes) -> Iterator[Question]:
    """Ask about the runs of other programs that claim success at a large gradient, or far above the least f."""
    frame, hints = outcomes.frame, outcomes.hints
    claimed = (frame["status"] == CONVERGED) & ~pd.Series([run.roles.table.is_saved_runs for run in outcomes.runs])
    if hints.tolerance is None and (large := claimed & (frame["gnorm"] > LARGE)).any():
        failed = answer("they failed; you may give the tolerance of the runs", ("tolerance", f"{LARGE:g}"))
        text = f"Did the runs fail that end at a norm above {LARGE:g}?"
        yield _question(outcomes, large, text, failed, answer("they were solved", ("tolerance", "none")))
    if hints.gap is None and (far := claimed & (outcomes.gaps > LARGE) & frame["gnorm"].isna()).any():
        failed = answer("they failed; you may give another gap", ("gap", f"{LARGE:g}"))
        text = "Did the runs fail that end far above the least f on their problem?"
        yield _question(outcomes, far, text, failed, answer("they were solved, at another minimum", ("gap", "none")))


def about_empty_runs(outcomes: Outcomes) -> Iterator[Question]:
    """A run that took no step and no evaluation, where another solver did, may have no result. `--missing` says so."""
    frame = outcomes.frame
    counts = frame[list(COUNTS)].max(axis=1)
    most = counts.groupby([frame[key] for key in CASE]).transform("max")
    empty = outcomes.solved & ~outcomes.is_told & (counts == 0) & (most > 1)
    if math.inf in outcomes.hints.caps or not empty.any():
        return
    if outcomes.hints.missing:
        frame.loc[empty, "status"] = MISSING
    else:
        solved = answer("they were solved", ("cap", "none"))
        yield _question(outcomes, empty, "What are the runs whose counts are 0?", *MISSING_ANSWERS, solved)
