"""What a good referee would point out, computed from the runs. Every format shows the same findings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING

import numpy as np
import pandas as pd

from optbench.analysis.judgement import Judgement
from optbench.analysis.pairs import Comparison, Pair, ratio_of_totals, timed_in_python
from optbench.analysis.repeated_blocks import is_one_block_repeated
from optbench.core.problem import EQUATIONS
from optbench.formula.function import Function
from optbench.render.mathematics.symbols import numeral, rounded
from optbench.render.text import Quoted, Text, in_a_row, say, sentences
from optbench.reports import pair_tables, verdicts
from optbench.reports.run_tables import steepest_notes
from optbench.reports.verdicts import names, ratio_text
from optbench.results.columns import OFFSETS, TIMES, case_name, cost_noun, weights
from optbench.results.costs import by_case, is_capped, spent
from optbench.results.terms import ASPECTS, Finding, under, without_options
from optbench.study.study import Study
from optbench.support.errors import InputError
from optbench.support.wording import counted

NOTABLE = 0.05
"""A smaller difference between totals is not worth explaining."""
F_APART, F_APART_RELATIVE = 1e-3, 1e-5
"""Two final values of f are different minima if they differ by more than F_APART + F_APART_RELATIVE |f|."""
BRIEF = 1e-3
"""Seconds. The clock and the machine's other work blur a single timing that is shorter."""
MANY_SAFEGUARDS = 0.01
"""The share of a method's iterations above which its safeguard restarts are worth a warning."""


def findings(comparison: Comparison, shows_times: bool = False) -> list[Finding]:
    """`shows_times` says that times are compared in a table or a profile, even if the verdict is on a count."""
    checks = [
        _unequal_terms,
        _own_stops,
        _offsets,
        _one_function,
        _capped,
        *(
            [_outside, _one_line]
            if comparison.study.kind == EQUATIONS
            else [_other_minima, _unbounded, _repeated_blocks]
        ),
        _safeguards,
        _hessian_products,
    ]
    if shows_times or comparison.metric in TIMES:
        checks.append(_timing)
    found = [finding for check in checks for finding in check(comparison)] if comparison.pairs else []
    return [*found, *map(Finding, steepest_notes(comparison.study))]


def _unequal_terms(comparison: Comparison) -> Iterator[Finding]:
    study = comparison.study
    if len(study.terms) < len(study.labels):
        unknown = (
            "A file of runs does not show whether the algorithms share their line search, restarts and stopping rule."
        )
        yield Finding("", unknown)
    if not study.has_one_stop:
        keys = dict.fromkeys(key for terms in study.terms.values() for key in terms.stop)
        stops = {key: {label: terms.stop.get(key, "none") for label, terms in study.terms.items()} for key in keys}
        settings = [say("'{}' is {}.", key, users) for key, own in stops.items() if (users := _users(comparison, own))]
        fact = Text("The methods differ in their stopping rule, so their costs are not comparable.")
        yield Finding(fact, sentences(*settings, "Give them all the same 'stop'."))
    for aspect, noun in ASPECTS.items():
        in_full = {label: getattr(terms, aspect) for label, terms in study.terms.items()}
        if users := _users(comparison, in_full):
            by_name = _users(comparison, {label: without_options(setting) for label, setting in in_full.items()})
            fact = say("The methods differ in the settings of their {}, which may explain a difference in cost.", noun)
            if by_name:
                fact = say("The methods differ in their {}, which may explain a difference in cost: {}.", noun, by_name)
            more = ", 'relaxation' and 'exit_at_trial'" * (study.kind == EQUATIONS and aspect == "line_search")
            advice = f"To give them all the same, set '{aspect}'{more} at the top of the config, and in no algorithm."
            if any(terms.code == "program" for terms in study.terms.values()):
                advice = ""
            yield Finding(fact, advice if users == by_name else sentences(say("In full: {}.", users), advice))


def _users(comparison: Comparison, settings: dict[str, str]) -> Text:
    """Say who has each setting, or nothing if all have the same."""
    users = defaultdict(list)
    for label, setting in settings.items():
        users[setting].append(label)
    clauses = [say("{} for {}", setting, names(comparison, labels)) for setting, labels in users.items()]
    return _some(clauses) if len(clauses) > 1 else Text()


def _own_stops(comparison: Comparison) -> Iterator[Finding]:
    study = comparison.study
    instances = study.experiment.instances if study.experiment and study.condition else ()
    if labels := list(dict.fromkeys(instance.label for instance in instances if instance.stop)):
        yield Finding(say("In every case, a stopping rule of its own applies to {}.", names(comparison, labels)))


def _offsets(comparison: Comparison) -> Iterator[Finding]:
    runs = comparison.study.runs
    changed = runs[[column for column in OFFSETS.values() if column in runs]].any(axis=1)
    if labels := list(runs.loc[changed, "algorithm"].unique()):
        text = (
            "The tables of runs add an offset to the counts of {}. Comparisons and profiles use the counts as measured."
        )
        yield Finding(say(text, names(comparison, labels)))


def _one_function(comparison: Comparison) -> Iterator[Finding]:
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
            labels = tuple(comparison.problems[its_cases].unique())
            key = labels, "saving" if pair.total_ratio < 1 else "extra cost"
            carried[key].append(_change(comparison, pair, rest, f"ratio without {labels[0]}"))
    for (labels, what), changes in carried.items():
        text = (
            "One function, {name}, accounts for over half of the {what} in the totals. Without it, the ratio "
            "of totals goes {how}."
        )
        name = Text("in the rows " * (len(labels) > 1), names(comparison, list(labels)))
        yield Finding(say(text, name=name, what=what, how=_some(changes, ", ", " and ")))


def _change(comparison: Comparison, pair: Pair, ratio: float, what: str) -> Text:
    whose = say("against {}" if comparison.proposed else "for {}", comparison.name(comparison.other(pair)))
    before = verdicts.quote(comparison, pair, ratio_text(pair.total_ratio), "ratio of totals")
    return say("from {} to {} {}", before, verdicts.quote(comparison, pair, ratio_text(ratio), what), whose)


def _capped(comparison: Comparison) -> Iterator[Finding]:
    study, runs = comparison.study, comparison.study.runs
    capped = is_capped(runs)
    if not capped.any():
        return
    with_capped = by_case(runs, spent(runs, comparison.metric).where(runs["solved"] | capped))
    changes = []
    for pair in comparison.pairs:
        both = with_capped[[pair.algorithm, pair.baseline]].dropna().to_numpy()
        if not pair.obstacle and ratio_text(ratio := ratio_of_totals(*both.T)) != ratio_text(pair.total_ratio):
            changes.append(_change(comparison, pair, ratio, "ratio with capped runs"))
    whose = [
        say("{} of {}", study.quote(k, label, "capped"), comparison.name(label))
        for label, k in Counter(runs.loc[capped, "algorithm"]).items()
    ]
    in_all = study.quote(counted(int(capped.sum()), "run"), "capped")
    parts = [say("{} stopped at a limit, unsolved ({}).", in_all, _some(whose, ", ", " and "))]
    if study.layout.capped == "counted":
        parts.append(say("The tables add these runs to their totals, which then measure the limit too."))
    parts.append(say("The comparison counts such a run as a failure, and leaves it out of its totals."))
    if changes:
        parts.append(
            say("If these runs were included, the ratio of totals would go {}.", _some(changes, ", ", " and "))
        )
    yield Finding(sentences(*parts))


def _other_minima(comparison: Comparison) -> Iterator[Finding]:
    runs, focus = comparison.study.runs, comparison.focus
    ends = by_case(runs, runs["f"].astype(float).where(runs["solved"]))
    found: list[Text] = []
    for label in (comparison.other(pair) for pair in comparison.pairs if pair.obstacle != "stop"):
        own, base = ends[label], ends[focus]
        apart = (own - base).abs() > F_APART + F_APART_RELATIVE * np.maximum(own.abs(), base.abs())
        if apart.any():
            first = apart.idxmax()
            where = Text(comparison.name(first[0]), case_name("", *first[1:]))
            values = (numeral(float(f"{each[first]:.7g}")) for each in (own, base))
            cases = Text(where, say(", with ${}$ against ${}$", *values))
            if apart.sum() > 1:
                cases = Text(counted(int(apart.sum()), "problem"), "" if found else Text(", such as ", cases))
            found.append(Text(comparison.name(label), " on ", comparison.study.quote(cases, label, "other minima")))
    if found:
        text = "Some runs ended at a different value of $f$ from those of {}, so their work differs: {}."
        yield Finding(say(text, comparison.name(focus), _some(found)))


def _some(clauses: list[Text], separator: str = "; ", last: str = "; ") -> Text:
    if len(clauses) > 6:
        return in_a_row([*clauses[:5], f"and {len(clauses) - 5:,} more"], separator, separator)
    return in_a_row(clauses, last, separator)


def _unbounded(comparison: Comparison) -> Iterator[Finding]:
    study = comparison.study
    known = [label for label in comparison.problems.unique() if label in study.problems]
    declared = [label for label in known if "unbounded" in study.problems[label].properties]
    seen = study.runs.loc[study.runs["status"] == "unbounded", "problem"]
    if labels := list(dict.fromkeys([*declared, *seen])):
        text = (
            "The set has {} with no lower bound: {}. There a run succeeds only if it stops at a local minimum or a "
            "flat place, so a method that goes further downhill can count as the failure."
        )
        yield Finding(say(text, *_functions(comparison, labels, "unbounded")))


def _functions(comparison: Comparison, labels: list[str], what: str) -> tuple[Quoted, Quoted]:
    quote = comparison.study.quote
    return quote(counted(len(labels), "function"), what), quote(names(comparison, labels), what, "names")


def _repeated_blocks(comparison: Comparison) -> Iterator[Finding]:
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
        text = (
            "In {}, one small block and its start are repeated, so every size is the same small problem: {}. The "
            "test counts each function once, but the wins, the totals and the profiles count each size."
        )
        fact = say(text, *_functions(comparison, labels, "repeated blocks"))
        yield Finding(fact, "Use one size for these, or add random starts.")


def _outside(comparison: Comparison) -> Iterator[Finding]:
    runs, quote = comparison.study.runs, comparison.study.quote
    distances = runs[runs["solved"] & (runs["outside"] > 0)].groupby("algorithm", sort=False)["outside"]
    if whose := [
        say(
            "{} of {}, by at most {}",
            quote(len(own), label, "outside"),
            comparison.name(label),
            quote(say("${}$", numeral(rounded(own.max(), 2, ROUND_CEILING))), label, "distance"),
        )
        for label, own in distances
    ]:
        yield Finding(
            say("Some runs that count as solved end outside the set $C$: {}.", _some(whose)),
            "A start, a trial point and an inertial point are not projected.",
        )


def _one_line(comparison: Comparison) -> Iterator[Finding]:
    """From a start with equal components, a separable system is one equation in one unknown."""
    runs = comparison.study.runs
    ours = runs[
        runs["algorithm"].isin([label for label, own in comparison.study.terms.items() if own.code != "program"])
    ]
    is_along = by_case(ours, ours["steepest"] == ours["noi"]).all(axis=1)
    if (is_along & by_case(ours, ours["noi"] > 1).any(axis=1)).any():
        count = int((is_along & by_case(ours, ours["noi"] > 0).any(axis=1)).sum())
        text = (
            "On {} of the {}, every direction of every method is parallel to $F_k$, as when all the components are "
            "equal. There the methods differ only in the lengths of their steps."
        )
        advice = "To test a direction, add starts with unequal components, such as starts: usual."
        quote = comparison.study.quote
        yield Finding(
            say(text, quote(count, "parallel"), quote(counted(comparison.cases, "problem"), "problems")), advice
        )


def _hessian_products(comparison: Comparison) -> Iterator[Finding]:
    runs = comparison.study.runs
    users = list(runs.loc[runs["nhv"] > 0, "algorithm"].unique())
    if users and comparison.metric not in TIMES and "nhv" not in weights(comparison.metric):
        text = "The cost in {} leaves out the products with the Hessian that are taken by {}."
        fact = say(text, cost_noun(comparison.metric), names(comparison, users))
        yield Finding(fact, 'To include them, judge by a time, or by --metric "nof+nhv".')


def _safeguards(comparison: Comparison) -> Iterator[Finding]:
    totals = comparison.study.runs.groupby("algorithm", sort=False)[["safeguards", "noi"]].sum()
    often = totals[totals["safeguards"] > MANY_SAFEGUARDS * totals["noi"]]
    if comparison.study.terms and len(often):
        whose = in_a_row(
            Text(comparison.name(label), f" in {row.safeguards:,.0f} of {row.noi:,.0f} iterations")
            for label, row in often.iterrows()
        )
        yield Finding(
            "",  # a paper has these counts where it states the safeguard
            say(
                "The safeguard restarted {}, because a direction or its step was unusable. To test the method "
                "without this help, give it safeguard: false.",
                whose,
            ),
        )


def _timing(comparison: Comparison) -> Iterator[Finding]:
    study = comparison.study
    if in_python := timed_in_python(study):
        text = "The time of {} includes a routine in Python, which is slower than compiled code for the same method."
        yield Finding(say(text, names(comparison, in_python)), "Judge by a count, or type the method as a formula.")
    if programs := [label for label, terms in study.terms.items() if terms.code == "program"]:
        text = "The time of {} is that of another program, so it measures code as well as a method."
        yield Finding(say(text, names(comparison, programs)))
    times = study.runs[comparison.metric if comparison.metric in TIMES else "seconds"]
    if brief := int((study.runs["solved"] & ~(study.runs["timed_solves"] > 1) & (times < BRIEF)).sum()):
        runs = study.quote(counted(brief, "run"), "brief")
        yield Finding(Text(runs, f" took under {BRIEF * 1000:g} ms, too short for one timing to be reliable."))


@dataclass(frozen=True)
class Assessment:
    study: Study
    """The whole study, with all its findings."""
    judgements: Sequence[Judgement]

    @classmethod
    def of(cls, study: Study, judgements: Sequence[Judgement], shows_times: bool = False) -> "Assessment":
        """A finding that does not hold under every condition says under which it does."""
        each = [findings(judgement.comparison, shows_times) for judgement in judgements]
        found = list(study.findings)
        for judgement, own in zip(judgements, each, strict=True):
            for finding in own:
                is_general = all(finding in others for others in each)
                found.append(finding if is_general else replace(finding, condition=judgement.study.condition))
        return cls(replace(study, findings=tuple(dict.fromkeys(found))), judgements)

    @property
    def metric(self) -> str:
        return self.judgements[0].metric

    @property
    def conclusion(self) -> Text:
        return sentences(*(verdicts.conclusion(judgement.comparison) for judgement in self.judgements))

    @property
    def reasons(self) -> list[Text]:
        comparisons = (judgement.comparison for judgement in self.judgements)
        return [verdicts.under_its_condition(own, reason) for own in comparisons for reason in verdicts.reasons(own)]

    @property
    def facts(self) -> list[Text]:
        """The findings as a paper states them: a paragraph for each condition."""
        facts = defaultdict(list)
        for finding in self.study.findings:
            facts[finding.condition].append(finding.fact)
        return [under(condition, sentences(*own)) for condition, own in facts.items() if any(own)]

    @property
    def warnings(self) -> list[Text]:
        return [finding.warning for finding in self.study.findings]

    def refuse_without_pairs(self) -> None:
        if len(self.study.labels) < 2:
            raise InputError(
                f"{self.study.title}: a comparison needs two algorithms, but there is only '{self.study.baseline}'"
            )
        if not any(judgement.comparison.pairs for judgement in self.judgements):
            raise InputError(
                f"{self.study.title}: a comparison needs two algorithms with one stopping rule. Add a rival."
            )

    def records(self) -> pd.DataFrame:
        return pd.concat([pair_tables.records(judgement.comparison) for judgement in self.judgements])
