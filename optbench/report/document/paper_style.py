"""The names and the number formats that a paper has where the config chooses none."""

import math
from dataclasses import replace

from optbench.report.comparison.judgement import Judgement
from optbench.report.metrics import TIMES
from optbench.report.setup.paper_names import with_paper_names
from optbench.report.study import Study

_FEWEST_DECIMALS, _MOST_DECIMALS = 4, 6


def in_paper_style(study: Study) -> Study:
    layout = with_paper_names(study.layout, study.problems, study.algorithms)
    return replace(study, layout=replace(layout, formats=_time_formats(study) | layout.formats))


def with_chosen_values_as_methods(judgement: Judgement) -> Judgement:
    """Where only one value of a sweep is left, call its column by the name of the method, without the value."""
    if not judgement.tuning:
        return judgement
    study = judgement.study
    methods = [terms.method for terms in study.terms.values()]
    named = study.experiment.layout.names if study.experiment else {}
    lone = {
        label: terms.method
        for label, terms in study.terms.items()
        if terms.point and methods.count(terms.method) == 1 and label not in named
    }
    return judgement.with_layout(replace(study.layout, names=study.layout.names | study.layout.called_as(lone)))


def _time_formats(study: Study) -> dict[str, str]:
    """Give each time enough decimals that the shortest solved run does not show as zero."""
    formats = {}
    for metric in TIMES:
        times = study.runs.loc[study.runs["solved"], metric]
        if (times > 0).any():
            decimals = math.ceil(-math.log10(times[times > 0].min()))
            formats[metric] = f"%.{min(max(decimals, _FEWEST_DECIMALS), _MOST_DECIMALS)}f"
    return formats
