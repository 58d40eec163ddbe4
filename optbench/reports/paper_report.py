"""The report on one experiment, in the author's voice: the numerical section of a paper. It has no advice."""

import math
from dataclasses import replace

import pandas as pd

from optbench.analysis.pairs import Comparison
from optbench.render.report import Listing, Report, Section, figure_labels, table_labels
from optbench.render.table import Table
from optbench.render.text import Reference, Text, Words, in_a_row, say, sentences
from optbench.reports import experiment_report, paper_tables, verdicts
from optbench.reports.experiment_report import methods, sweep_sections
from optbench.reports.findings import Assessment
from optbench.reports.measurement import measurement
from optbench.reports.pair_tables import head_to_head, ranking_sentences
from optbench.reports.problem_paragraphs import problem_paragraphs, problem_table
from optbench.reports.profiles import Profile, profiled_metrics
from optbench.results.columns import cost_noun
from optbench.results.layout import Figures
from optbench.support.wording import counted

_MOST_ROWS_IN_TEXT = 50
"""Longer tables go to the end, since every later table and figure would have to wait for their pages."""
_APPENDIX = "Detailed results"


def paper_report(assessment: Assessment, figures: Figures, command: str) -> Report:
    """`command` is the one that makes this very report."""
    whole, judgements = assessment.study, assessment.judgements
    overall = [judgement.overall for judgement in judgements]
    has_title = whole.experiment and "title" in whole.experiment.keys
    problems_in_text, problems_at_end = _by_length([problem_table(whole)])
    every_run = [table for each in overall for table in paper_tables.results(each.study, each.metric)]
    runs_in_text, runs_at_end = _by_length(every_run)
    sections = [
        Section("Methods", _methods(assessment), listings=[Listing("To repeat this report", command)]),
        _problems(overall[0], problems_in_text),
        *sweep_sections(judgements),
        _results(overall, runs_in_text),
        _profiles(overall, figures),
        replace(_comparison(assessment), role="verdict"),
        replace(_appendix(problems_at_end, runs_at_end), role="appendix"),
    ]
    return Report(sections, whole.title if has_title else "Numerical results")


def _by_length(tables: list[Table]) -> tuple[list[Table], list[Table]]:
    """Return the tables that stay in the text and those that go to the end. They all go the same way."""
    if sum(len(table.rows) for table in tables) > _MOST_ROWS_IN_TEXT:
        return [], tables
    return tables, []


def _methods(assessment: Assessment) -> list[Words]:
    comparison = assessment.judgements[0].overall
    study = comparison.study
    if not study.algorithms:
        verb = "compare" if comparison.pairs else "test"
        return [say("We {} {}.", verb, in_a_row(map(comparison.name, study.labels)))]
    return [text for text in (*methods(assessment), study.caption) if text]


def _problems(comparison: Comparison, tables: list[Table]) -> Section:
    """`tables` holds the table of the problems, unless it is the first of the appendix."""
    title = "Test problems"
    table = Reference("Table", table_labels(title if tables else _APPENDIX, 1))
    return Section(title, problem_paragraphs(comparison, table), tables)


def _results(comparisons: list[Comparison], every_run: list[Table]) -> Section:
    """`every_run` holds the tables of all the runs, unless they are in the appendix."""
    title = "Results"
    measures = [table for each in comparisons for table in paper_tables.measures(each.study)]
    ranked = [each for each in comparisons if each.study.has_one_stop]
    labels = iter(table_labels(title, len(every_run) + len(measures) + len(ranked)))
    templates = (
        (every_run, "The results are given in {}."),
        (measures, "The quantities at the last point are given in {}."),
        (ranked, "The runs are summed up in {}."),
    )
    parts = [say(text, Reference("Table", tuple(next(labels) for _ in own))) for own, text in templates if own]
    parts += [verdicts.under_its_condition(each, ranking_sentences(each)) for each in ranked if len(each.pairs) > 1]
    paragraphs = [text for text in (measurement(comparisons[0].study), sentences(*parts)) if text]
    return Section(title, paragraphs, [*every_run, *measures, *map(paper_tables.summary, ranked)])


def _appendix(problems: list[Table], every_run: list[Table]) -> Section:
    labels = table_labels(_APPENDIX, len(problems) + len(every_run))
    parts = []
    if problems:
        parts.append(say("{} lists the test problems.", Reference("Table", labels[:1])))
    if every_run:
        parts.append(say("The result of every run is given in {}.", Reference("Table", labels[len(problems) :])))
    return Section(_APPENDIX, [sentences(*parts)] if parts else [], [*problems, *every_run])


def _profiles(comparisons: list[Comparison], figures: Figures) -> Section:
    """By default there is a performance profile of each cost, and a data profile of the first."""
    study, title = comparisons[0].study, "Profiles"
    costs = profiled_metrics(study, comparisons[0].metric, figures)
    wanted = [(kind, cost) for kind in figures.kinds for cost in costs]
    wanted = wanted or [*(("performance", cost) for cost in costs), ("data", costs[0])]
    profiles = [Profile.of(each.study, kind, cost) for each in comparisons for kind, cost in wanted]
    shown = say("The profiles are drawn in {}.", Reference("Figure", figure_labels(title, len(profiles))))
    text = sentences(
        experiment_report.of_profiles(study, profiles), shown, *map(_leaders, comparisons, profiles[:: len(wanted)])
    )
    return Section(title, [text], charts=[profile.chart(figures) for profile in profiles])


def _leaders(comparison: Comparison, profile: Profile) -> Words:
    """Read off the two ends of a performance profile: who is most often the cheapest, and who solves the most."""
    if profile.kind != "performance" or not comparison.pairs or not comparison.study.has_one_stop:
        return ""

    def highest(counts: pd.Series) -> Text:
        leaders = list(counts.index[counts == counts.max()])
        height = f"{counts.max():,} of {counted(len(profile.needs), 'problem')}"
        if len(leaders) == len(counts):
            return say("the same for every method ({})", height)
        return say("highest for {} ({})", verdicts.names(comparison, leaders), height)

    cheapest, solved = (profile.needs == 1).sum(), (profile.needs < math.inf).sum()
    left_end = say(r"For {}, the curve at $\tau = 1$ is {}.", cost_noun(profile.metric), highest(cheapest))
    right_end = say(r"With no limit on $\tau$, it is {}.", highest(solved))
    if solved.min() == len(profile.needs):
        right_end = say("Every method solves all the problems.")
    return verdicts.under_its_condition(comparison, sentences(left_end, right_end))


def _comparison(assessment: Assessment) -> Section:
    """The facts that limit the conclusion stand straight before it."""
    title = "Statistical comparison"
    facts = sentences(*(finding.fact for finding in assessment.study.findings))
    judged = [judgement for judgement in assessment.judgements if judgement.comparison.pairs]
    if not judged:
        return Section("Remarks", [facts] if facts else [])
    comparisons = [judgement.comparison for judgement in judged]
    shown = say("The outcome is given in {}.", Reference("Table", table_labels(title, len(judged))))
    reasons = [(each, sentences(*verdicts.reasons(each))) for each in comparisons]
    texts = [
        sentences(experiment_report.of_verdict(judged[0]), shown),
        *(verdicts.under_its_condition(each, text) for each, text in reasons if text),
        facts,
        *map(verdicts.conclusion, comparisons),
    ]
    return Section(title, [text for text in texts if text], list(map(head_to_head, comparisons)))
