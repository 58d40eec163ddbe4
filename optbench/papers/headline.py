"""The verdict of one or more audits, in sentences. Each term is defined where it first appears."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import reduce
from operator import add

from optbench.papers.anomalies import Anomaly, AnomalyKind
from optbench.papers.audit import LITERAL_SIZES, Audit, Tally
from optbench.papers.cells import IMPOSSIBLE, ROUNDING, UNEXPLAINED, UNJUDGED, counts
from optbench.papers.claims import CheckedClaim
from optbench.papers.published_file import COUNTS, FAILED, TOTAL
from optbench.results.columns import TABLE, cost_noun
from optbench.support.wording import counted, listed

_CAUSES = {
    ROUNDING: ("moves with rounding", "move with rounding"),
    IMPOSSIBLE: (f"is {IMPOSSIBLE}", f"are {IMPOSSIBLE}"),
    UNEXPLAINED: ("is unexplained", "are unexplained"),
}
_READINGS = {
    "as-run": "uses the solver rules that come nearest to the printed tables",
    "literal": "takes the methods and functions exactly as the text gives them",
    "fair": "gives all methods the same line search, restarts and stopping rule",
}


def headline(audits: Sequence[Audit]) -> list[str]:
    """Return the paragraphs of the verdict, the most important first."""
    anomalies = [anomaly for audit in audits for anomaly in audit.anomalies]
    paragraphs = _papers(audits), agreement(audits), claims_held(audits), _misses(audits), anomalies_found(anomalies)
    return [" ".join(sentences) for sentences in paragraphs if sentences]


def _score(audits: Sequence[Audit]) -> Tally:
    return reduce(add, (audit.score for audit in audits))


def _papers(audits: Sequence[Audit]) -> list[str]:
    """Say which of several papers reproduce."""
    if len(audits) < 2:
        return []
    verbs = {"in full": "reproduce in full", "mostly": "mostly reproduce", "in part": "reproduce in part"}
    groups: dict[str, list[str]] = defaultdict(list)
    for audit in audits:
        groups[verbs.get(audit.reproduces, "are not shown to reproduce")].append(audit.paper)
    inferred = ", under rules that were inferred from them" * all(audit.reading == "as-run" for audit in audits)
    return [
        f"The counts of {listed(papers)} {verb}{inferred * (verb in verbs.values())}."
        for verb, papers in groups.items()
    ]


def left_out(audits: Sequence[Audit]) -> list[str]:
    not_run = sum(int((counts(audit.cells)["verdict"] == "not-run").sum()) for audit in audits)
    if not not_run:
        return []
    return [f"{counted(not_run, 'printed count')} {_verb(not_run, 'was', 'were')} not run, and so not scored."]


def agreement(audits: Sequence[Audit]) -> list[str]:
    score = _score(audits)
    exact = score.within("exact")
    scored = counted(score.total, "printed count") + " that we ran" * bool(left_out(audits))
    sentences = [
        f"Of {scored}, {exact:,} {_verb(exact, 'comes', 'come')} out exactly and "
        f"{score.within('within-10%'):,} within 10%.",
        f"A count is the number of {_metrics(audits)} of one run.",
    ]
    for reading in dict.fromkeys(audit.reading for audit in audits):
        if reading:
            sentences.append(f"The runs follow the {reading} reading, which {_READINGS[reading]}.")
        elif fits := [own for audit in audits for own in audit.fits]:
            beats = "is" if all(own.fits for own in fits) else "is not shown to be"
            sentences.append(
                "Our settings were fitted to these same counts, so this score is optimistic. On the functions that "
                f"it held out, the fit gave {sum(own.held_out_exact for own in fits):,} of "
                f"{counted(sum(own.held_out_counts for own in fits), 'count')} exactly, which {beats} more than chance."
            )
        elif exact:
            sentences.append("If our settings were chosen to match these same counts, this score is optimistic.")
        if reading == "as-run":
            sentences.append("Those rules were inferred from these same counts, so the score is optimistic.")
    if by_chance := [audit.paper for audit in audits if audit.inference == "none"]:
        sentences.append(f"For {listed(by_chance)}, no rules that were tried fit better than chance.")
    if literals := [audit.literal for audit in audits if audit.literal]:
        fewer = any(audit.literal and audit.literal.total < audit.score.total for audit in audits)
        sizes = f" (n up to {LITERAL_SIZES})" if fewer else ""
        literal = reduce(add, literals)
        sentences.append(f"The literal reading, which {_READINGS['literal']}, has {literal} exact{sizes}.")
    return sentences


def claims_held(audits: Sequence[Audit]) -> list[str]:
    findings = [finding for audit in audits for finding in audit.claims]
    if not findings:
        return []
    sources = sources_of_evidence(audits)
    numbers = [held(findings, source) for source in sources]
    parts = [f"{number} {words}" for number, words in zip(numbers, sources.values(), strict=True)]
    parts[0] = f"{numbers[0]} {_verb(numbers[0], 'holds', 'hold')} in print"
    sentences = [f"Of {counted(len(findings), 'numerical claim')}, {listed(parts)}."]
    if "fair" in sources:
        sentences.append(f"Equal terms are those of the fair reading, which {_READINGS['fair']}.")
    return sentences


def sources_of_evidence(audits: Sequence[Audit]) -> dict[str, str]:
    """Return the words for each source of evidence that these claims have, by its field of `CheckedClaim`."""
    defaults = {audit.default_reading for audit in audits if audit.claims}
    sources = {"printed": "in print"}
    if defaults != {"fair"}:
        sources["as_run"] = "as run" if defaults == {"as-run"} else "in our runs"
    if any(finding.fair for audit in audits for finding in audit.claims):
        sources["fair"] = "on equal terms"
    return sources


def held(findings: Sequence[CheckedClaim], source: str) -> int:
    """Count the claims that hold by one source of evidence."""
    return sum(1 for finding in findings if (evidence := getattr(finding, source)) and evidence.holds)


def about(audit: Audit) -> str:
    """Return the paper's title, and what its folder says of the reading."""
    title = f"The paper: {audit.title}." if audit.title else ""
    rules = f"The {audit.reading} reading: {audit.rules}" if audit.rules else ""
    return f"{title} {rules}".strip()


def _metrics(audits: Sequence[Audit]) -> str:
    """Name the counts that are printed, with their headings: "iterations (NOI) or function evaluations (NOF)"."""
    words = []
    for metric in COUNTS:
        headings = {
            study.layout.heading(metric): None
            for audit in audits
            for number, study in audit.studies.items()
            if ((audit.cells["table"] == number) & (audit.cells["metric"] == metric)).any()
        }
        if headings:
            words.append(f"{cost_noun(metric)} ({' or '.join(map(str, headings))})")
    return " or ".join(words) or "iterations or evaluations"


def _misses(audits: Sequence[Audit]) -> list[str]:
    score, sentences = _score(audits), []
    causes = {cause: score.causes[cause] for cause in _CAUSES if score.causes[cause]}
    if misses := sum(causes.values()):
        differ = f"{counted(misses, 'count')} {_verb(misses, 'differs', 'differ')}"
        if len(causes) == 1:
            (cause,) = causes
            sentences.append(f"{differ}, and {_verb(misses, *_CAUSES[cause])}.")
        else:
            parts = [f"{count:,} {_verb(count, *_CAUSES[cause])}" for cause, count in causes.items()]
            sentences.append(f"{differ}: {listed(parts)}.")
    if score.verdicts["failed"]:
        sentences.append(f"Our run fails for {counted(score.verdicts['failed'], 'count')}.")
    sentences += left_out(audits)
    sentences += failures_repeated(audits)
    if len(audits) == 1 and (others := _other_figures(audits[0])):
        sentences.append(f"Of the other figures, these agree to the printed digits: {listed(others)}.")
    return sentences


def _verb(count: int, singular: str, plural: str) -> str:
    return singular if count == 1 else plural


def failures_repeated(audits: Sequence[Audit]) -> list[str]:
    printed = (counts(audit.cells[audit.cells["published"] == FAILED]) for audit in audits)
    failures = Counter(verdict for cells in printed for verdict in cells["verdict"] if verdict != "not-run")
    if not failures:
        return []
    repeated = f"{failures['both-failed']:,}" if failures["both-failed"] else "none"
    return [
        f"Besides the counts, {counted(failures.total(), 'cell')} {_verb(failures.total(), 'is', 'are')} "
        f"printed as a failure (F); our runs fail in {repeated} of them."
    ]


def _other_figures(audit: Audit) -> list[str]:
    cells = audit.cells
    cells = cells[(cells["problem"] != TOTAL) & ~cells["metric"].isin(COUNTS) & ~cells["verdict"].isin(UNJUDGED)]
    vector = next(iter(audit.studies.values())).kind.vector_noun
    meanings = {"f": "the last f", "gnorm": f"the last norm of {vector}", "iterm": "the exit code (ITERM)"}
    return [
        f"{meanings.get(metric) or TABLE[metric].heading} in {(own['verdict'] == 'exact').sum()} of {len(own)} runs"
        for metric, own in cells.groupby("metric", sort=False)
    ]


def anomalies_found(anomalies: Sequence[Anomaly]) -> list[str]:
    kinds = Counter(anomaly.kind for anomaly in anomalies)
    nouns = {
        AnomalyKind.WRONG_TOTAL: (
            "total or percentage that does not add up",
            "totals or percentages that do not add up",
        ),
        AnomalyKind.UNEQUAL_TOTALS: (
            "total that covers other runs than its rival's",
            "totals that cover other runs than their rivals'",
        ),
        AnomalyKind.IMPOSSIBLE: tuple(
            f"{runs} that the rules which reproduce the rest cannot give" for runs in ("run", "runs")
        ),
    }
    found = [f"{kinds[kind]:,} {_verb(kinds[kind], *words)}" for kind, words in nouns.items() if kinds[kind]]
    sentences = [f"Findings: {listed(found)}."] if found else []
    if asked := sum(not anomaly.is_finding for anomaly in anomalies):
        sentences.append(f"In {counted(asked, 'place')} there is a question for the authors, and no proof of a fault.")
    return sentences
