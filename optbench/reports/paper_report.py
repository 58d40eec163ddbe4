"""The numerical section of a paper, on one experiment or several. It is in the author's voice, and has no advice."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from optbench.analysis.pairs import Comparison
from optbench.methods.recipe import NO_OFFSET, Algorithm
from optbench.render.report import Listing, Report, Section
from optbench.render.table import Table
from optbench.render.text import Part, Quoted, Reference, Text, Words, in_a_row, say, sentences
from optbench.reports import experiment_report, paper_tables, verdicts
from optbench.reports.experiment_report import Exhibit, methods, other_conditions, sweep_sections
from optbench.reports.findings import Assessment
from optbench.reports.measurement import measurement
from optbench.reports.method_paragraphs import method_paragraphs, stopping_rules
from optbench.reports.pair_tables import head_to_head, ranking_sentences
from optbench.reports.problem_paragraphs import problem_paragraphs, problem_table
from optbench.reports.profiles import Profile, profiled_metrics
from optbench.reports.watched import watch_section
from optbench.results.columns import cost_noun
from optbench.support.errors import InputError
from optbench.support.wording import counted

_MOST_ROWS_IN_TEXT = 50
"""Longer tables go to the end, since every later table and figure would have to wait for their pages."""
_FEWEST_FOR_A_PROFILE = 10
_FEWEST_FOR_A_TEST = 6
"""With fewer functions, no outcome of the test is significant."""
_APPENDIX = Section("Detailed results", role="appendix")


def paper_report(exhibits: Sequence[Exhibit], command: str) -> Report:
    """`command` is the one that makes this very report."""
    first, are_several = exhibits[0].assessment, len(exhibits) > 1
    texts = _shared_methods([exhibit.assessment for exhibit in exhibits]) if are_several else _methods(first)
    sections = [Section("Methods", texts, listings=[Listing("To repeat this report", command)])]
    at_end: list[Section] = []
    for exhibit in exhibits:
        writer = _ExperimentWriter(exhibit, are_several)
        sections += writer.sections()
        at_end += writer.at_end
    if at_end:
        text = sentences(*(paragraph for section in at_end for paragraph in section.paragraphs))
        sections += [replace(_APPENDIX, paragraphs=[text]), *(replace(own, paragraphs=()) for own in at_end)]
    has_title = first.study.experiment and "title" in first.study.experiment.keys and not are_several
    judgements = (judgement for exhibit in exhibits for judgement in exhibit.assessment.judgements)
    quotable = [quoted for judgement in judgements for quoted in verdicts.quotable(judgement.comparison)]
    return Report(sections, first.study.title if has_title else "Numerical results", quotable=quotable)


def _methods(assessment: Assessment) -> list[Words]:
    comparison = assessment.judgements[0].overall
    study = comparison.study
    if not study.algorithms:
        verb = "compare" if comparison.pairs else "test"
        return [say("We {} {}.", verb, in_a_row(map(comparison.name, study.labels)))]
    return [text for text in (*methods(assessment), study.caption) if text]


def _shared_methods(assessments: Sequence[Assessment]) -> list[Words]:
    """State each method once. A name must mean the same method in every experiment, apart from its stopping rule."""
    first, proposed, runs = assessments[0].study, None, []
    found, names = dict[Words, Algorithm](), dict[str, str]()
    for judgement in (judgement for assessment in assessments for judgement in assessment.judgements):
        study, labels = judgement.study, {}
        if study.kind != first.kind:
            raise InputError(
                f"{study.name} has {study.kind.problems}, but {first.name} has {first.kind.problems}. "
                "Give each kind a report of its own."
            )
        for algorithm in study.algorithms:
            name, own = (
                study.layout.name(algorithm.label),
                replace(algorithm, recipe=replace(algorithm.recipe, watch=())),
            )
            if found.setdefault(name, own).recipe != own.recipe:
                raise InputError(
                    f"{study.name}: '{algorithm.label}' is not the method that has this name in an earlier config, but "
                    "a section states each method once. Give both the same settings, or rename one."
                )
            labels[algorithm.label] = found[name].label
        names = study.layout.names | names
        runs.append(study.runs.assign(algorithm=study.runs["algorithm"].map(labels)))
        proposed = proposed or labels.get(judgement.proposed or "")
    machines = tuple(machine for assessment in assessments for machine in assessment.study.machines)
    layout, algorithms = replace(first.layout, names=names), list(found.values())
    every = tuple(own for assessment in assessments for own in assessment.study.algorithms if own.recipe.watch)
    together = replace(
        first,
        data=pd.concat(runs),
        algorithms=(*algorithms, *(replace(own, offset=NO_OFFSET) for own in every)),
        layout=layout,
        machines=machines,
    )
    return [*method_paragraphs(algorithms, layout, together.runs, proposed, with_stop=False), measurement(together)]


class _ExperimentWriter:
    """The sections on one experiment. Among several experiments, they form one subsection."""

    def __init__(self, exhibit: Exhibit, is_one_of_several: bool) -> None:
        self.exhibit, self.assessment, self.is_one_of_several = exhibit, exhibit.assessment, is_one_of_several
        self.study = self.assessment.study
        self.overall = [judgement.overall for judgement in self.assessment.judgements]
        self.at_end: list[Section] = []
        """Its long tables, each with the sentence that points to it."""

    def sections(self) -> list[Section]:
        return [
            *self._problems(),
            *(self._own(section, "sweep") for section in sweep_sections(self.assessment.judgements)),
            *self._results(),
            *self._illustrations(),
            *self._profiles(),
            self._comparison(),
        ]

    def _own(self, section: Section, what: str) -> Section:
        """Give a section the names of its files. Among several experiments, each caption says whose it is."""
        section = replace(section, key=f"{self.study.name} {what}")
        if not self.is_one_of_several:
            return section
        return replace(section, title="", topic=self.study.title.rstrip(".") + ".")

    def _placed(self, tables: list[Table], what: str, sentence: str) -> tuple[list[Section], Part | Text]:
        """Return the section of these tables if they stay in the text, and the words that point to them.

        The text points to a later table by its section, so that the tables are cited in their order.
        """
        section = self._own(Section(tables=tables), what)
        if sum(len(table.rows) for table in tables) <= _MOST_ROWS_IN_TEXT:
            return [section], section.pointer()
        whose = say(" ({})", self.study.title) if self.is_one_of_several else ""
        self.at_end.append(replace(section, paragraphs=[say(sentence, section.pointer(), whose)], role="appendix"))
        return [], Reference("Section", (f"sec:{_APPENDIX.name}",))

    def _problems(self) -> list[Section]:
        tables, pointer = self._placed([problem_table(self.study)], "problems", "{} lists the test problems{}.")
        texts: list[Words] = [self.study.description, *problem_paragraphs(self.overall[0], pointer)]
        if not self.is_one_of_several:
            return [Section("Test problems", list(filter(None, texts))), *tables]
        first = self.overall[0].study
        ending = sentences(
            stopping_rules(first.algorithms, first.layout), *other_conditions(self.assessment), first.caption
        )
        return [Section(self.study.title, [*filter(None, texts), ending], key=self.study.name), *tables]

    def _results(self) -> list[Section]:
        every_run = [table for each in self.overall for table in paper_tables.results(each.study, each.metric)]
        runs, pointer = self._placed(every_run, "runs", "The results are given in {}{}.")
        measured = [table for each in self.overall for table in paper_tables.measures(each.study)]
        measures = self._own(Section(tables=measured), "measures")
        ranked = [
            each for each in self.overall if each.study.has_one_stop and (each.cases > 1 or not self.is_one_of_several)
        ]
        summary = self._own(Section(tables=list(map(paper_tables.summary, ranked))), "summary")
        parts = [say("The results are given in {}.", pointer)]
        for section, text in (
            (measures, "The quantities at the last point are given in {}."),
            (summary, "The runs are summed up in {}."),
        ):
            parts += [say(text, section.pointer())] * bool(section.tables)
        parts += [verdicts.under_its_condition(each, ranking_sentences(each)) for each in ranked if len(each.pairs) > 1]
        texts = (
            [sentences(*parts)] if self.is_one_of_several else [measurement(self.overall[0].study), sentences(*parts)]
        )
        return [self._own(Section("Results", texts), "results"), *runs, measures, summary]

    def _illustrations(self) -> Iterator[Section]:
        exhibit = self.exhibit
        if self.study.watched:
            kept = {label for each in self.overall for label in each.study.labels}
            study = replace(self.study.without(set(self.study.labels) - kept), layout=self.overall[0].study.layout)
            section = self._own(replace(watch_section(study), title=""), "watch")
            pointer = say("{} gives the range of each recorded quantity.", section.pointer())
            yield replace(section, paragraphs=[sentences(pointer, *section.paragraphs)])
        for what, section, text in (
            ("convergence", Section(charts=exhibit.convergence), "The course of single runs is drawn in {}."),
            ("pictures", Section(pictures=exhibit.pictures), "The last points are pictured in {}."),
        ):
            if (section := self._own(section, what)).figure_labels():
                yield replace(section, paragraphs=[say(text, section.pointer())])

    def _profiles(self) -> list[Section]:
        """By default there is a performance profile of each cost, and a data profile of the first.

        Among several experiments there are two performance profiles, and only where there are enough problems.
        """
        study, figures = self.overall[0].study, self.exhibit.figures
        costs = profiled_metrics(study, self.overall[0].metric, figures)
        wanted: list[tuple[str, str]] = [(kind, cost) for kind in figures.kinds for cost in costs]
        if self.is_one_of_several and not wanted:
            if self.overall[0].cases < _FEWEST_FOR_A_PROFILE:
                return []
            wanted = [
                ("performance", cost) for cost in (costs if figures.metrics else dict.fromkeys([costs[0], costs[-1]]))
            ]
        wanted = wanted or [*(("performance", cost) for cost in costs), ("data", costs[0])]
        profiles = [Profile.of(each.study, kind, cost) for each in self.overall for kind, cost in wanted]
        section = self._own(Section("Profiles", charts=[profile.chart(figures) for profile in profiles]), "profiles")
        shown = say("The profiles are drawn in {}.", section.pointer())
        leaders = map(_leaders, self.overall, profiles[:: len(wanted)])
        return [
            replace(section, paragraphs=[sentences(experiment_report.of_profiles(study, profiles), shown, *leaders)])
        ]

    def _comparison(self) -> Section:
        """The facts that limit the conclusion stand straight before it."""
        facts = self.assessment.facts
        judged = [judgement for judgement in self.assessment.judgements if judgement.comparison.pairs]
        if judged and self.is_one_of_several and judged[0].comparison.functions < _FEWEST_FOR_A_TEST:
            facts.append(Text("There are too few different functions here for a test of significance."))
            judged = []
        if not judged:
            return self._own(Section("Remarks", facts), "remarks")
        comparisons = [judgement.comparison for judgement in judged]
        section = Section("Statistical comparison", tables=list(map(head_to_head, comparisons)), role="verdict")
        section = self._own(section, "comparison")
        reasons = [(each, sentences(*verdicts.reasons(each))) for each in comparisons]
        texts = [
            sentences(experiment_report.of_verdict(judged[0]), say("The outcome is given in {}.", section.pointer())),
            *(verdicts.under_its_condition(each, text) for each, text in reasons if text),
            *facts,
            *map(verdicts.conclusion, comparisons),
        ]
        return replace(section, paragraphs=[text for text in texts if text])


def _leaders(comparison: Comparison, profile: Profile) -> Words:
    """Read off the two ends of a performance profile: who is most often the cheapest, and who solves the most."""
    if profile.kind != "performance" or not comparison.pairs or not comparison.study.has_one_stop:
        return ""

    def highest(counts: pd.Series, what: str) -> Quoted:
        """The names are part of the macro, since another run may have another leader."""
        leaders = list(counts.index[counts == counts.max()])
        whose = say("highest for {}", verdicts.names(comparison, leaders))
        height = f" ({counts.max():,} of {counted(len(profile.needs), 'problem')})"
        return comparison.study.quote(
            Text("the same for every method" if len(leaders) == len(counts) else whose, height), what
        )

    cheapest, solved = (profile.needs == 1).sum(), (profile.needs < math.inf).sum()
    left_end = say(
        r"For {}, the curve at $\tau = 1$ is {}.", cost_noun(profile.metric), highest(cheapest, "most often cheapest")
    )
    right_end = say(r"With no limit on $\tau$, it is {}.", highest(solved, "most solved"))
    if solved.min() == len(profile.needs):
        right_end = say("Every method solves all the problems.")
    return verdicts.under_its_condition(comparison, sentences(left_end, right_end))
