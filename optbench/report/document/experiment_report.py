"""The report on one experiment, as a page or a workbook. It has a referee's warnings."""

from collections.abc import Sequence

from optbench.report import run_tables
from optbench.report.comparison import verdicts
from optbench.report.comparison.assessment import Assessment
from optbench.report.comparison.judgement import Judgement
from optbench.report.comparison.pair_tables import verdict_tables
from optbench.report.comparison.sweep_report import sweep_charts, sweep_sentences, sweep_tables
from optbench.report.document import explanations
from optbench.report.document.outline import Listing, Paragraph, Report, Section
from optbench.report.figures.figure_options import Figures
from optbench.report.mathematics.prose import in_a_row, say, sentences
from optbench.report.profiles import KINDS, Profile, profiled_metrics
from optbench.report.saved_runs import shared_runs
from optbench.report.setup.measurement import measurement
from optbench.report.setup.method_paragraphs import method_paragraphs
from optbench.report.setup.problem_paragraphs import problem_paragraphs, problem_table
from optbench.report.study import Study


def experiment_report(assessment: Assessment, figures: Figures, command: str) -> Report:
    """`command` is the one that makes this very report."""
    whole, metric, judgements = assessment.study, assessment.metric, assessment.judgements
    first, comparisons = judgements[0], [judgement.comparison for judgement in judgements]
    kinds, costs = figures.kinds or KINDS, profiled_metrics(whole, metric, figures)
    profiles = [Profile.of(each.study, kind, cost) for each in judgements for cost in costs for kind in kinds]
    return Report(
        title=whole.title,
        conclusion=assessment.conclusion,
        verdict=Section(
            "Verdict",
            paragraphs=[Paragraph(explanations.of_verdict(first))] if first.comparison.pairs else [],
            tables=[table for comparison in comparisons for table in verdict_tables(comparison)],
            points=[
                verdicts.under_its_condition(comparison, reason)
                for comparison in comparisons
                for reason in verdicts.reasons(comparison)
            ],
            warnings=assessment.warnings,
        ),
        results=[
            *sweep_sections(judgements),
            Section(
                "Results", tables=[table for each in judgements for table in run_tables.tables(each.study, metric)]
            ),
            Section(
                "Profiles",
                paragraphs=[Paragraph(explanations.of_profiles(whole, profiles))],
                tables=[profile.table() for profile in profiles if profile.metric == costs[0]],
                charts=[profile.chart(figures) for profile in profiles],
            ),
        ],
        setup=Section(
            "Setup", _setup_paragraphs(assessment), [problem_table(whole)], listings=_listings(whole, command)
        ),
        data=shared_runs(whole),
        data_name="runs",
    )


def sweep_sections(judgements: Sequence[Judgement]) -> list[Section]:
    """Make the section on the choice of a sweep's values, or none if there is no sweep."""
    tunings = [(judgement, judgement.tuning) for judgement in judgements if judgement.tuning]
    if not tunings:
        return []
    texts = [verdicts.under_its_condition(each.comparison, sentences(*sweep_sentences(own))) for each, own in tunings]
    tables = [table for _, tuning in tunings for table in sweep_tables(tuning)]
    charts = [chart for _, tuning in tunings for chart in sweep_charts(tuning)]
    return [Section("Choice of parameters", list(map(Paragraph, texts)), tables, charts=charts)]


def methods(assessment: Assessment) -> list[str]:
    """State the methods as they are run under the first condition, and then name the other conditions."""
    first, *others = (judgement.study for judgement in assessment.judgements)
    texts: list[str] = [
        *method_paragraphs(first.algorithms, first.layout, first.runs, assessment.judgements[0].proposed)
    ]
    if others:
        text = "This describes the runs with @. They are all repeated with @, and each case is judged by itself."
        texts.append(
            say(text, first.condition, in_a_row((study.condition for study in others), ", and with ", ", with "))
        )
    return texts


def _setup_paragraphs(assessment: Assessment) -> list[Paragraph]:
    comparison = assessment.judgements[0].overall
    study = comparison.study
    texts: list[str] = [study.caption] if study.caption else []
    if study.algorithms:
        texts += methods(assessment)
    else:
        texts.append(say("The runs of @ are read from @.", verdicts.names(comparison, study.labels), study.title))
    texts += [*problem_paragraphs(comparison, "the table below"), measurement(study)]
    return list(map(Paragraph, texts))


def _listings(study: Study, command: str) -> list[Listing]:
    """The config is given without its comments and folders, and its Python files not at all: they may be private."""
    config = [Listing(study.experiment.path.name, study.experiment.shareable_text)] if study.experiment else []
    return [Listing("To repeat this report", command), *config]
