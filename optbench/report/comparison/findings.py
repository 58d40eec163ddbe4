"""What a good referee would point out, computed from the runs. These go to the terminal and the page, not the paper."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from optbench.formula.function import Function
from optbench.formula.tree import FormulaText
from optbench.methods.recipe import Algorithm
from optbench.methods.registry import spelled
from optbench.report.comparison.pairs import Comparison, Pair, ratio_of_totals
from optbench.report.comparison.repeated_blocks import is_one_block_repeated
from optbench.report.comparison.verdicts import ratio_text
from optbench.report.costs import by_case, case_name, spent
from optbench.report.fallback_notes import steepest_notes
from optbench.report.metrics import TIMES
from optbench.report.totals import is_capped
from optbench.support.wording import counted, listed

NOTABLE = 0.05
"""A smaller difference between totals is not worth explaining."""
F_APART, F_APART_RELATIVE = 1e-3, 1e-5
"""Two final values of f are different minima if they differ by more than F_APART + F_APART_RELATIVE |f|."""
BRIEF = 1e-3
"""Seconds. The clock and the machine's other work blur a single timing that is shorter."""
MANY_SAFEGUARDS = 0.01
"""The share of a method's iterations above which its safeguard restarts are worth a warning."""


def cautions(comparison: Comparison) -> list[str]:
    checks = (
        _unequal_terms, _one_function, _capped, _other_minima, _unbounded, _repeated_blocks, _sizes_in_names,
        _safeguards, _timing,
    )  # fmt: skip
    found = [caution for check in checks for caution in check(comparison)] if comparison.pairs else []
    return found + steepest_notes(comparison.study)


def _unequal_terms(comparison: Comparison) -> Iterator[str]:
    terms = {algorithm.label: _terms(algorithm) for algorithm in comparison.study.algorithms}
    if not terms:
        yield "A file of runs does not show whether the algorithms share their line search, restarts and stopping rule."
        return
    for aspect, reference in terms[comparison.baseline].items():
        users: dict[str, list[str]] = {reference: []}
        for label, own in terms.items():
            users.setdefault(own[aspect], []).append(label)
        if len(users) > 1:
            settings = [f"{listed(labels)}: {setting}" for setting, labels in users.items()]
            yield f"The algorithms differ in {aspect}, which may explain a gain. {_some(settings)}."


def _terms(algorithm: Algorithm) -> dict[str, str]:
    """Describe all that should be equal when two directions or step rules are compared."""
    recipe = algorithm.recipe
    if recipe.solver:
        terms = dict.fromkeys(("line search", "restart"), f"that of {recipe.solver.name}")
    else:
        terms = {aspect: recipe.settings()[aspect] for aspect in ("line search", "restart")}
    if not recipe.descent_check:
        terms["restart"] += ", even uphill"
    if not recipe.safeguard:
        terms["restart"] += ", without the safeguard"
    for option in fields(algorithm.stop):
        value = getattr(algorithm.stop, option.name)
        text = value.text if isinstance(value, FormulaText) else spelled(value)
        terms[f"stopping rule ({option.name})"] = "none" if value is None else text
    return terms


def _one_function(comparison: Comparison) -> Iterator[str]:
    carried = defaultdict(list)
    for pair in comparison.pairs:
        own, base = (comparison.costs[label].to_numpy() for label in (pair.algorithm, pair.baseline))
        both = np.isfinite(own) & np.isfinite(base)
        if not abs(pair.total_ratio - 1) >= NOTABLE or len(set(comparison.function_of[both])) < 2:
            continue
        gains = np.bincount(comparison.function_of[both], base[both] - own[both])
        shares = gains / gains.sum()
        if shares.max() <= 0.5:
            continue
        its_cases = comparison.function_of == shares.argmax()
        rest = ratio_of_totals(own[both & ~its_cases], base[both & ~its_cases])
        others_differ_as_much = (rest - pair.total_ratio) * (1 - pair.total_ratio) <= 0
        if not others_differ_as_much:
            key = comparison.problems[its_cases][0], "gain" if pair.total_ratio < 1 else "loss"
            carried[key].append(_change(comparison, pair, rest))
    for (problem, what), changes in carried.items():
        yield (
            f"One function, {problem}, carries most of a {what} in the totals. Without it, the ratio of totals "
            f"goes {listed(changes)}."
        )


def _change(comparison: Comparison, pair: Pair, ratio: float) -> str:
    whose = f"against {pair.baseline}" if comparison.proposed else f"for {pair.algorithm}"
    return f"from {ratio_text(pair.total_ratio)} to {ratio_text(ratio)} {whose}"


def _capped(comparison: Comparison) -> Iterator[str]:
    study, runs = comparison.study, comparison.study.runs
    capped = is_capped(runs)
    if not capped.any():
        return
    with_capped = by_case(runs, spent(runs, comparison.metric).where(runs["solved"] | capped))
    changes = []
    for pair in comparison.pairs:
        both = with_capped[[pair.algorithm, pair.baseline]].dropna().to_numpy()
        if ratio_text(ratio := ratio_of_totals(*both.T)) != ratio_text(pair.total_ratio):
            changes.append(_change(comparison, pair, ratio))
    whose = listed(f"{label} {count}" for label, count in Counter(runs.loc[capped, "algorithm"]).items())
    text = f"{counted(int(capped.sum()), 'run')} stopped at a limit, unsolved ({whose})."
    if study.layout.capped == "counted":
        text += " This config's tables add these runs to their totals, which then measure the limit too."
    text += " This comparison counts them as failures, and leaves them out of its totals."
    if changes:
        text += f" With them, the ratio of totals would go {listed(changes)}."
    yield text


def _other_minima(comparison: Comparison) -> Iterator[str]:
    runs, focus = comparison.study.runs, comparison.focus
    ends = by_case(runs, runs["f"].astype(float).where(runs["solved"]))
    found = []
    for label in map(comparison.other, comparison.pairs):
        own, base = ends[label], ends[focus]
        apart = (own - base).abs() > F_APART + F_APART_RELATIVE * np.maximum(own.abs(), base.abs())
        if apart.any():
            first = apart.idxmax()
            where = case_name(*first)
            if apart.sum() > 1:
                where = f"{counted(int(apart.sum()), 'problem')}, such as {where}"
            found.append(f"{label} on {where}, at f = {own[first]:.7g} against {base[first]:.7g}")
    if found:
        yield f"Some runs ended at a different minimum from {focus}'s, so their work differs: {_some(found)}."


def _some(clauses: list[str]) -> str:
    return "; ".join(clauses if len(clauses) <= 6 else [*clauses[:5], f"and {len(clauses) - 5:,} more"])


def _unbounded(comparison: Comparison) -> Iterator[str]:
    study = comparison.study
    known = [label for label in comparison.problems.unique() if label in study.problems]
    declared = [label for label in known if "unbounded" in study.problems[label].properties]
    seen = study.runs.loc[study.runs["status"] == "unbounded", "problem"]
    if labels := list(dict.fromkeys([*declared, *seen])):
        yield (
            f"The set has {counted(len(labels), 'function')} with no lower bound: {listed(labels)}. There a run "
            "succeeds only if it stops at a local minimum or a flat place, so a method that goes further downhill "
            "can count as the failure."
        )


def _repeated_blocks(comparison: Comparison) -> Iterator[str]:
    study = comparison.study
    if not study.experiment:
        return
    sizes = defaultdict(set)
    for instance, _, start in study.experiment.cases():
        if instance.label in comparison.problems and not start.seed and not start.given:
            sizes[instance.label].add(instance.n)
    labels = [
        label
        for label, own in sizes.items()
        if len(own) > 1
        and isinstance(function := study.problems[label].function, Function)
        and is_one_block_repeated(function, max(own))
    ]
    if labels:
        yield (
            f"In {counted(len(labels), 'function')}, one small block and its start are repeated, so every size is the "
            f"same small problem: {listed(labels, 5)}. The test counts each function once, but the wins, the totals "
            "and the profiles count each size. Use one size for these, or add random starts."
        )


def _sizes_in_names(comparison: Comparison) -> Iterator[str]:
    if comparison.study.runs["n"].any():
        return
    families = defaultdict(list)
    for problem in comparison.problems.unique():
        if sized := re.fullmatch(r"(.*[^\W_])[\W_]+(?:n\W*)?[1-9]\d*0\W*", problem):
            families[sized[1]].append(problem)
    if len(alike := [names for names in families.values() if len(names) > 1]) > 1:
        yield (
            f"{listed(alike[0], 3)} count as different functions. If they are sizes of one, the evidence is "
            "overstated: give them one name, and put the size in a column n."
        )


def _safeguards(comparison: Comparison) -> Iterator[str]:
    totals = comparison.study.runs.groupby("algorithm", sort=False)[["safeguards", "noi"]].sum()
    often = totals[totals["safeguards"] > MANY_SAFEGUARDS * totals["noi"]]
    if comparison.study.algorithms and len(often):
        whose = listed(
            f"{label} in {row.safeguards:,.0f} of {row.noi:,.0f} iterations" for label, row in often.iterrows()
        )
        yield (
            f"The safeguard restarted {whose}, because a direction or its step was unusable. To test the method "
            "without this help, give it safeguard: false."
        )


def _timing(comparison: Comparison) -> Iterator[str]:
    if comparison.metric not in TIMES:
        return
    study = comparison.study
    if comparison.in_python:
        yield (
            f"The time of {listed(comparison.in_python)} includes a Python plug-in, which is slower than compiled code "
            "for the same method. Judge by a count, or type the method as a formula."
        )
    if programs := [algorithm.label for algorithm in study.algorithms if algorithm.recipe.solver]:
        yield f"The time of {listed(programs)} is that of another program, so it measures code as well as a method."
    timed_once = ~(study.runs["timed_solves"] > 1)
    if brief := int((study.runs["solved"] & timed_once & (study.runs[comparison.metric] < BRIEF)).sum()):
        yield f"{counted(brief, 'run')} took under {BRIEF * 1000:g} ms, too short for one timing to be reliable."
