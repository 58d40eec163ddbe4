"""One page for a referee's report: what was run, what reproduces, and the questions for the authors."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from importlib.metadata import version

from optbench.core.problem import ProblemKind
from optbench.papers.anomalies import Anomaly, AnomalyKind
from optbench.papers.audit import Audit
from optbench.papers.cells import ROUNDING, UNEXPLAINED, counts
from optbench.papers.headline import agreement, claims_held, failures_repeated, left_out
from optbench.papers.published_file import TOTAL
from optbench.render.report import Listing, Report, Section
from optbench.render.text import Text, Words, in_a_row, say, sentences
from optbench.results.layout import Layout
from optbench.results.terms import Terms, first_trial
from optbench.support.wording import counted, listed

TITLE = "A check of the numerical results"
MOST_EXAMPLES = 3
"""So many cases of one kind are spelled out, which keeps the note to a page."""

LayoutOf = Callable[[Anomaly], Layout]


def note(audit: Audit) -> Report:
    asked = [*_about_the_runs(audit), *questions(audit.anomalies, audit.layout_of, len(audit.studies) > 1)]
    meaning = sentences(_meaning(audit), *failures_repeated([audit]))
    sections = [
        Section("What was run", [_what_was_run(audit)]),
        Section("What reproduces", list(filter(None, [sentences(*agreement([audit])), *claims_held([audit])[:1]]))),
        Section("What does not, and how much that means", [meaning, *findings(audit.anomalies)]),
        *last_sections(asked, audit.command),
    ]
    return Report(sections, TITLE + f" of {audit.source}" * bool(audit.title or audit.reading))


def last_sections(asked: Sequence[Words], command: str) -> list[Section]:
    numbered: list[Words] = [Text(f"{k}. ", question) for k, question in enumerate(asked, 1)]
    program = f"With optbench {version('optbench')}, and the files that this command reads:"
    return [
        Section("Questions for the authors", numbered or ["There are none."]),
        Section("To repeat this check", [program], listings=[Listing("", command)]),
    ]


def _what_was_run(audit: Audit) -> Text:
    cells = counts(audit.cells[audit.cells["verdict"] != "not-run"])
    sizes = sorted(set(map(int, cells["n"])))
    at = f"n = {listed(sizes)}" if len(sizes) <= 4 else f"n = {sizes[0]} to {sizes[-1]}"
    by_setting: dict[str, dict[str, dict[Words, None]]] = defaultdict(lambda: defaultdict(dict))
    names: dict[Words, None] = {}
    for study in audit.studies.values():
        for label, terms in study.terms.items():
            names[name := study.layout.name(label)] = None
            algorithm = next(each for each in study.algorithms if each.label == label)
            search, printed = algorithm.recipe.line_search, set(cells["metric"])
            shifts = [
                f"{count.upper()} {by:+}{when}" for count, by, when in algorithm.offset.changes() if count in printed
            ]
            options = dict(search.options) if search else {}
            at_default = {
                name for name, value in options.items() if search and value == getattr(search.cls, name, None)
            }
            usual = [f"{c} = {options[c]:g}" for c in ("c1", "c2") if c in at_default]
            by_setting["line search"][terms.line_search + f" with {listed(usual)}" * bool(usual)][name] = None
            if not audit.reading and any(own.recipe.step for own in study.algorithms):
                by_setting["first trial step"][first_trial(algorithm.recipe.step)][name] = None
            by_setting["restart rule"][terms.restart][name] = None
            by_setting["stopping rule"][_stop(terms, study.kind)][name] = None
            by_setting["counting"]["the start included" + f", and then {listed(shifts)}" * bool(shifts)][name] = None
    functions = counted(cells["problem"].nunique(), "function")
    said = [say("We ran {} on {}, at {}, with the program optbench.", in_a_row(names), functions, at)]
    for aspect, settings in by_setting.items():
        each = [Text(own, say(" for {}", in_a_row(who)) if len(settings) > 1 else "") for own, who in settings.items()]
        said.append(say("The {}: {}.", aspect, in_a_row(each, "; ", "; ")))
    return sentences(
        *said, "These settings are ours. They are no statement of what the authors ran.", *left_out([audit])
    )


def _stop(terms: Terms, kind: ProblemKind) -> str:
    stop, tolerance = terms.stop, terms.stop[kind.tolerance]
    tests = [f"the {'max' if stop['norm'] == 'inf' else '2'}-norm of {kind.vector_noun} at most {tolerance}"]
    if "when" in stop:
        tests = [*tests, stop["when"]] if float(tolerance) else [stop["when"]]
    said = kind.tolerance, "norm", "when", "iterations"
    others = [f"{key} {value}" for key, value in stop.items() if key not in said]
    return ", ".join([" or ".join(tests), *others, f"within {int(stop['iterations']):,} iterations"])


def _meaning(audit: Audit) -> str:
    score = audit.score
    if not (misses := score.total - score.within("exact")):
        return "No count that was run differs."
    failed = f", and for {score.verdicts['failed']:,} of them our run fails" * bool(score.verdicts["failed"])
    differ = f"The counts that differ are {misses:,} of {score.total:,}{failed}."
    if not audit.beats_chance:
        return (
            f"{differ} The agreement is not shown to be more than chance. That is no evidence against the table: "
            "counts depend on details that papers seldom state, and our settings may not be the authors'."
        )
    if audit.reproduces == "in part":
        return (
            f"{differ} The others agree beyond chance, but they are fewer than half. So some of our settings, methods "
            "or functions are probably not the authors', and the difference is no evidence against the table."
        )
    said = [differ, "The others agree beyond chance, so these settings are probably close to the authors'."]
    if moving := score.causes[ROUNDING]:
        said.append(f"Rounding alone can account for {moving:,} of those that differ.")
    if unexplained := score.causes[UNEXPLAINED]:
        said.append(
            f"We cannot explain {unexplained:,}. Another start or another form of a function could be the cause, "
            "and so could a slip in our copy of the table."
        )
    return " ".join(said)


def _about_the_runs(audit: Audit) -> Iterator[Words]:
    if audit.score.within("exact") < audit.score.total and audit.reproduces in ("not shown", "in part"):
        yield (
            "Could you give the line search with its constants and its first trial step, the restart rule, the "
            "stopping rule and the starting points, or else the program?"
        )
    elif "cause" in audit.cells and not (open_cells := audit.cells[audit.cells["cause"] == UNEXPLAINED]).empty:
        rows = {audit.studies[cell.table].layout.name(cell.problem): None for cell in open_cells.itertuples()}
        yield say("Could you give the formula and the starting point of these rows: {}?", _some(list(rows), 8, ", "))
    if not_run := audit.cells.loc[audit.cells["verdict"] == "not-run", "algorithm"].unique().tolist():
        run = set(audit.cells.loc[audit.cells["verdict"] != "not-run", "algorithm"])
        if lacking := [label for label in not_run if label not in run]:
            yield f"We did not run {listed(lacking)}. Could you share a program for such a check?"


def findings(anomalies: Sequence[Anomaly]) -> list[str]:
    """Say how many findings there are of each kind, and why they are certain."""
    kinds = [anomaly.kind for anomaly in anomalies if anomaly.is_finding]
    return [
        f"In {counted(kinds.count(kind), 'place')}, {kind.proof}. See the questions." for kind in dict.fromkeys(kinds)
    ]


def questions(anomalies: Sequence[Anomaly], layout_of: LayoutOf, has_tables: bool) -> Iterator[Text]:
    """Yield one question for each kind, with its first few cases."""
    for kind in AnomalyKind:
        cases = [
            Text(place(anomaly, layout_of(anomaly), has_tables), f": {anomaly.reason}")
            for anomaly in anomalies
            if anomaly.kind is kind
        ]
        if cases:
            yield Text(_some(cases, MOST_EXAMPLES, ". "), f". {kind.question}")


def _some(items: Sequence[Words], most: int, separator: str) -> Text:
    more = f" (and {len(items) - most:,} more)" if len(items) > most else ""
    return Text(in_a_row(items[:most], separator, separator), more)


def place(anomaly: Anomaly, layout: Layout, has_tables: bool) -> Text:
    words: list[Words] = [f"Table {listed(anomaly.tables)}"] * has_tables
    if anomaly.problem not in ("", TOTAL):
        words.append(layout.name(anomaly.problem))
    words += [f"n = {listed(anomaly.sizes)}"] * bool(anomaly.sizes) + [f"from {anomaly.start}"] * bool(anomaly.start)
    return in_a_row([*words, layout.name(anomaly.algorithm)] if anomaly.algorithm else words, ", ")
